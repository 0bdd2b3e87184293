package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a head of {@link #width} outputs predicts: the columns of a labels table, side by side.
 *
 * <p>A column of numbers is a number to regress. A column with lists, or with text such as {@code
 * cat;dog}, is a set of classes. Any other text is a class. The option {@code targets=a,b} picks
 * columns, and {@code classes=a} has a column's numbers read as classes. With {@code fractions=a}
 * they are read as shares from 0 to 1, such as accuracies. Immutable.
 */
@PublicApi(Tier.ADVANCED)
public final class Targets {
  private static final EncoderOption<String> CHOSEN =
      EncoderOption.text("targets", "", "the columns to learn, such as a,b").noting("all");
  private static final EncoderOption<String> CLASSES =
      EncoderOption.text("classes", "", "the columns whose numbers are classes");
  private static final EncoderOption<String> FRACTIONS =
      EncoderOption.text(
          "fractions",
          "",
          "the columns of shares from 0 to 1, learned by cross-entropy and judged by Kendall's tau");

  /** The training options that {@link #infer} reads. */
  public static final List<EncoderOption<?>> SETTINGS = List.of(CHOSEN, CLASSES, FRACTIONS);

  /** The names of the {@link #SETTINGS}. */
  public static final List<String> OPTIONS = SETTINGS.stream().map(EncoderOption::name).toList();

  /** Separates the classes of a set in a table's cell. */
  public static final String SEPARATOR = ";";

  private static final String NAMES = "targets";

  private final List<Target> targets;

  private Targets(List<Target> targets) {
    this.targets = targets;
  }

  /**
   * Finds the targets in all items' labels, those held out for validation too.
   *
   * @throws KindredException if there are none, or a column mixes numbers with text
   */
  public static Targets infer(List<Metadata> labels, TrainingSettings settings) {
    Set<String> columns = new TreeSet<>();
    labels.forEach(row -> columns.addAll(row.asMap().keySet()));
    if (columns.isEmpty()) {
      throw new KindredException(
          "there are no labels to learn; give --labels a table with an id and a column per target");
    }
    Set<String> chosen = columnsOption(settings, CHOSEN, columns);
    Set<String> categorical = columnsOption(settings, CLASSES, columns);
    Set<String> fractions = columnsOption(settings, FRACTIONS, columns);
    Function<String, Target> target =
        name ->
            fractions.contains(name)
                ? FractionTarget.fit(name, Column.of(name, labels).values())
                : fit(name, labels, categorical.contains(name));
    return new Targets((chosen.isEmpty() ? columns : chosen).stream().map(target).toList());
  }

  private static Set<String> columnsOption(
      TrainingSettings settings, EncoderOption<String> option, Set<String> columns) {
    Set<String> named = split(option.valueIn(settings), ",");
    for (String name : named) {
      if (!columns.contains(name)) {
        throw new KindredException(
            "the option %s names '%s', but the labels are %s"
                .formatted(option.name(), name, String.join(", ", columns)));
      }
    }
    return named;
  }

  private static Target fit(String name, List<Metadata> labels, boolean categorical) {
    List<Object> values = Column.of(name, labels).values();
    if (values.stream().anyMatch(v -> v instanceof List || v.toString().contains(SEPARATOR))) {
      return ClassSetTarget.fit(name, values);
    }
    if (categorical || values.stream().noneMatch(Number.class::isInstance)) {
      return ClassTarget.fit(name, values);
    }
    for (Object value : values) {
      if (!(value instanceof Number)) {
        throw new KindredException(
            ("the label '%s' mixes numbers with '%s'; leave unknown values empty,"
                    + " or read all as classes with --set classes=%s")
                .formatted(name, value, name));
      }
    }
    return NumberTarget.fit(name, values);
  }

  /** Reads what {@link #write} stored. */
  public static Targets read(EncoderFile file) {
    List<Target> targets = new ArrayList<>();
    for (String name : file.listSetting(NAMES, String.class)) {
      String key = settingsKey(targets.size());
      String kind = file.textSetting(key + "kind");
      targets.add(
          switch (kind) {
            case NumberTarget.KIND -> NumberTarget.read(name, file, key);
            case FractionTarget.KIND -> new FractionTarget(name);
            case ClassTarget.KIND -> ClassTarget.read(name, file, key);
            case ClassSetTarget.KIND -> ClassSetTarget.read(name, file, key);
            default -> throw new IllegalArgumentException("it has a target of kind '" + kind + "'");
          });
    }
    return new Targets(targets);
  }

  /** Stores the list {@code targets}, and for the i-th its settings under {@code target.i.}. */
  public void write(EncoderFile.Builder file) {
    file.setting(NAMES, names());
    for (int i = 0; i < targets.size(); i++) {
      targets.get(i).write(file, settingsKey(i));
    }
  }

  public List<String> names() {
    return targets.stream().map(Target::name).toList();
  }

  /** The number of outputs that the head needs. */
  public int width() {
    return targets.stream().mapToInt(Target::width).sum();
  }

  /** The classes in the order of the outputs, if the only target is a class; else none. */
  public List<String> soleClasses() {
    return targets.size() == 1 && targets.get(0) instanceof ClassTarget sole
        ? sole.classes()
        : List.of();
  }

  /** The mean over the rows of {@code [rows, width]} outputs of the sum of the targets' losses. */
  public Tensor loss(Tensor outputs, List<Metadata> labels) {
    return loss(outputs, labels, /* absolute= */ false);
  }

  /** As {@link #loss}, with the absolute error of numbers in place of the squared. */
  public Tensor absoluteLoss(Tensor outputs, List<Metadata> labels) {
    return loss(outputs, labels, /* absolute= */ true);
  }

  /**
   * The outputs less the labels, in standard units and in the outputs' shape; 0 for classes and
   * where a row has no value.
   */
  public Tensor residuals(Tensor outputs, List<Metadata> labels) {
    List<Tensor> parts = new ArrayList<>();
    int from = 0;
    for (Target target : targets) {
      Column column = Column.of(target.name(), labels);
      if (target instanceof NumberTarget number && !column.values().isEmpty()) {
        Tensor own = outputs.slice(1, from, from + 1).gather(column.rows());
        parts.add(number.residuals(own, column.values()).segmentSum(column.rows(), labels.size()));
      } else {
        parts.add(outputs.tape().zeros(labels.size(), target.width()));
      }
      from += target.width();
    }
    return Tensor.concat(1, parts);
  }

  private Tensor loss(Tensor outputs, List<Metadata> labels, boolean absolute) {
    Tensor total = outputs.tape().zeros();
    int from = 0;
    for (Target target : targets) {
      Column column = Column.of(target.name(), labels);
      if (!column.values().isEmpty()) {
        Tensor own = outputs.slice(1, from, from + target.width()).gather(column.rows());
        total =
            total.add(
                absolute && target instanceof NumberTarget number
                    ? number.residuals(own, column.values()).abs().sum()
                    : target.loss(own, column.values()));
      }
      from += target.width();
    }
    return total.mul(1f / labels.size());
  }

  /**
   * What one item's outputs say, as {@code predicted.<target>}: a number, a class or a list of
   * classes. A class adds {@code predicted.<target>.probability}, and a set adds each class's
   * probability as {@code predicted.<target>.<class>}.
   */
  public Metadata predictions(float[] outputs) {
    Map<String, Object> predictions = new LinkedHashMap<>();
    int from = 0;
    for (Target target : targets) {
      float[] own = Arrays.copyOfRange(outputs, from, from + target.width());
      target.predict(own, "predicted." + target.name(), predictions);
      from += target.width();
    }
    return Metadata.of(predictions);
  }

  /**
   * Scores each item's outputs: {@code <target>.r2}, {@code .tau}, {@code .accuracy} or {@code
   * .bitAccuracy}, for each target that some item has a value for.
   */
  public Map<String, Double> scores(List<float[]> outputs, List<Metadata> labels) {
    Map<String, Double> scores = new LinkedHashMap<>();
    int from = 0;
    for (Target target : targets) {
      Column column = Column.of(target.name(), labels);
      List<float[]> own = new ArrayList<>();
      for (int row : column.rows()) {
        own.add(Arrays.copyOfRange(outputs.get(row), from, from + target.width()));
      }
      if (!own.isEmpty()) {
        scores.put(target.name() + "." + target.metric(), target.score(own, column.values()));
      }
      from += target.width();
    }
    return scores;
  }

  /** One less the mean of the {@link #scores}; NaN if an output is not finite. */
  public double error(List<float[]> outputs, List<Metadata> labels) {
    for (float[] row : outputs) {
      for (float output : row) {
        if (!Float.isFinite(output)) {
          return Double.NaN;
        }
      }
    }
    return 1 - scores(outputs, labels).values().stream().mapToDouble(s -> s).average().orElse(0);
  }

  /** The classes that a label's value names. */
  public static Set<String> classesIn(Object value) {
    return value instanceof List<?> list
        ? list.stream().map(Object::toString).collect(Collectors.toSet())
        : split(value.toString(), SEPARATOR);
  }

  private static Set<String> split(String text, String separator) {
    return Arrays.stream(text.split(separator, -1))
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static String settingsKey(int target) {
    return "target." + target + ".";
  }

  /** The rows that have a value in a column, and those values. */
  private record Column(int[] rows, List<Object> values) {
    static Column of(String name, List<Metadata> labels) {
      int[] rows =
          IntStream.range(0, labels.size())
              .filter(row -> labels.get(row).asMap().containsKey(name))
              .toArray();
      return new Column(
          rows, Arrays.stream(rows).mapToObj(row -> labels.get(row).asMap().get(name)).toList());
    }
  }
}
