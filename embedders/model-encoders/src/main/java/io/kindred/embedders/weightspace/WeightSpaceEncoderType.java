package io.kindred.embedders.weightspace;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkDescription;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.storage.Metadata;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An encoder of runnable networks. A subclass says which networks it takes, what it keeps of the
 * training set, and how to build its model; targets, validation, training, heads, hashing and the
 * file are done here. It trains on ND4J unless the settings name another back end.
 */
public abstract class WeightSpaceEncoderType implements ModelEncoderType {
  private static final double HELD_OUT = 0.15;

  /**
   * Its own options, besides those of every weight-space encoder. Of one name, the first counts.
   */
  protected abstract List<EncoderOption<?>> options();

  /**
   * Refuses a network that no encoder of this type can take, such as one past its size limit.
   *
   * @throws InputException at the network's source, with the layer or the limit
   */
  public abstract void requireSupported(NeuralNetwork network);

  /**
   * Writes all that {@link #build} needs: the options' values, and whatever is fitted to the
   * training networks, such as their layout and scales. Each has passed {@link #requireSupported}.
   * The names {@code version}, {@code labels}, {@code targets}, {@code target.*}, {@code
   * network.*}, {@code codes.*} and {@code weights.*} are taken.
   */
  protected abstract void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file);

  /**
   * Declares the model, for training and again whenever its file is read.
   *
   * @param file holds what {@link #configure} wrote
   * @param parameters seeded or stored; the scope {@code head} is taken
   */
  protected abstract WeightSpaceModel<?> build(EncoderFile file, Parameters parameters);

  /** What all networks of one encoder must have in common, as a phrase; by default nothing. */
  protected String layoutOf(NeuralNetwork network) {
    return "";
  }

  /** The defaults for a small zoo of small networks, which are those listed to users. */
  protected TrainingDefaults usualDefaults() {
    return TrainingDefaults.USUAL;
  }

  /** The defaults for these training networks, where their size or number matters. */
  protected TrainingDefaults defaults(List<NeuralNetwork> training) {
    return usualDefaults();
  }

  /**
   * Whether {@link #configure} sees the validation networks too, so that tables sized by mixed
   * architectures hold them as well.
   */
  protected boolean configuresOnValidation() {
    return false;
  }

  /** The version of its file, to be raised when the same bytes would embed differently. */
  protected int version() {
    return 1;
  }

  @Override
  public String accepts() {
    return "runnable networks";
  }

  @Override
  public final WeightSpaceEncoder read(EncoderFile file) {
    return read(file, Device.SIMD);
  }

  /** Rebuilds an encoder on a device of the caller's choice. */
  public final WeightSpaceEncoder read(EncoderFile file, Device device) {
    if (file.intSetting("version") != version()) {
      throw new IllegalArgumentException(
          "it is version %d of %s, and this release reads %d"
              .formatted(file.intSetting("version"), name(), version()));
    }
    Parameters parameters = StoredWeights.read(file, device);
    Optional<Targets> targets =
        file.booleanSetting("labels") ? Optional.of(Targets.read(file)) : Optional.empty();
    return new WeightSpaceEncoder(
        this, file, new Learner<>(parameters, build(file, parameters), targets));
  }

  @Override
  public final WeightSpaceEncoder train(List<LabelledModel> models, TrainingSettings settings) {
    return train(models, settings, warning -> {});
  }

  @Override
  public final WeightSpaceEncoder train(
      List<LabelledModel> models, TrainingSettings settings, Consumer<String> warnings) {
    readOptions(settings);
    return trainOn(TrainingNetworks.read(this, models, settings, warnings), settings);
  }

  /** Trains on networks in memory, and holds some of their training runs out. */
  public final WeightSpaceEncoder trainOn(
      List<LabelledNetwork> networks, TrainingSettings settings) {
    return trainOn(LabelledNetwork.splitByRun(networks, HELD_OUT, settings.seed()), settings);
  }

  /**
   * Trains on networks in memory, and keeps the state that does best on the validation networks.
   *
   * @throws InputException if it cannot take one of them
   */
  public final WeightSpaceEncoder trainOn(Split<LabelledNetwork> split, TrainingSettings settings) {
    readOptions(settings);
    List<LabelledNetwork> all =
        Stream.concat(split.training().stream(), split.validation().stream()).toList();
    all.forEach(each -> requireSupported(each.network()));
    EncoderFile.Builder file = EncoderFile.builder(name(), Task.PREDICT);
    List<LabelledNetwork> seen = configuresOnValidation() ? all : split.training();
    configure(seen.stream().map(LabelledNetwork::network).toList(), settings, file);

    Device device = Device.select(settings.backend(), Device.Workload.DENSE);
    Parameters parameters = Parameters.seeded(device, settings.seed());
    WeightSpaceModel<?> model = build(file.build(), parameters);
    List<Metadata> labels = all.stream().map(LabelledNetwork::targets).toList();
    boolean unlabelled =
        model instanceof WeightSpaceModel.LabelFree
            && labels.stream().allMatch(Metadata.EMPTY::equals);
    Optional<Targets> targets =
        unlabelled ? Optional.empty() : Optional.of(Targets.infer(labels, settings));
    Learner.Result result = fit(new Learner<>(parameters, model, targets), split, settings);

    file.setting("version", version()).setting("labels", targets.isPresent());
    targets.ifPresent(known -> known.write(file));
    NetworkDescription.of(settings.options()).settings().forEach(file::setting);
    StoredWeights.write(parameters, file);
    VectorCodes.fit(result.embeddings(), settings.seed()).write(file);
    Provenance provenance = new Provenance();
    all.forEach(each -> provenance.add(each.labels().toString(), each.network().flattened()));
    file.provenance(
        provenance
            .describe(settings, result.outcome().steps(), device.label())
            .with(result.outcome().describe(result.scores())));
    return read(file.build());
  }

  private <P> Learner.Result fit(
      Learner<P> learner, Split<LabelledNetwork> split, TrainingSettings settings) {
    Function<LabelledNetwork, Learner.Example<P>> prepare =
        each -> new Learner.Example<>(learner.model().prepare(each.network()), each.targets());
    return learner.fit(
        new Split<>(
            split.training().stream().map(prepare).toList(),
            split.validation().stream().map(prepare).toList()),
        defaults(split.training().stream().map(LabelledNetwork::network).toList()),
        settings);
  }

  @Override
  public final List<EncoderOption<?>> settings() {
    Map<String, EncoderOption<?>> byName = new LinkedHashMap<>();
    Stream.of(
            options(),
            usualDefaults().options(),
            List.<EncoderOption<?>>of(Learner.HEAD_EPOCHS),
            Targets.SETTINGS,
            NetworkDescription.SETTINGS)
        .flatMap(List::stream)
        .forEach(option -> byName.putIfAbsent(option.name(), option));
    return List.copyOf(byName.values());
  }
}
