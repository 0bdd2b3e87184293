package io.kindred.index.search;

import io.kindred.embedders.fingerprint.Basis;
import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.fingerprint.Fingerprint;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a model is compared with its family. It is settled once for the whole collection, so that all
 * shards score alike.
 *
 * @param centre from where cosines are taken: the family's mean for fine-tunes, and else the origin
 * @param encoder the {@link FamilyEncoder} that has hashed the family, if any has
 */
public record FamilyQuery(
    Fingerprint fingerprint, float[] centre, @Nullable String encoder, List<String> warnings) {
  /** Two models always lie on opposite sides of their mean. */
  private static final int FEWEST_FOR_MEAN = 3;

  /** A network with fewer kin, such as its own epochs, is better compared by its outputs. */
  public static final int FEWEST_TO_PASS_OVER_OUTPUTS = 10;

  /**
   * Chooses the basis, and finds the family's mean.
   *
   * @param name the query's, for messages
   * @param stored whether the query is an item, and so among its own relatives
   */
  static FamilyQuery of(Fingerprints model, String name, boolean stored, CollectionView view)
      throws IOException {
    if (model.all().isEmpty()) {
      throw new InvalidRequestException(
          "'%s' has no weights that similar can compare, and was not run (%s); search by lineage"
              .formatted(name, model.remark()));
    }
    Map<Basis, EncoderEntry> fitted = new EnumMap<>(Basis.class);
    for (EncoderEntry entry : view.manifest().encoders()) {
      if (entry.isFamily()
          && view.load(entry) instanceof FamilyEncoder encoder
          && encoder.takes(model)) {
        fitted.put(encoder.signature().basis(), entry);
      }
    }
    Relatives relatives = view.relatives(model.signatures(), !fitted.containsKey(Basis.WEIGHTS));
    Fingerprint chosen = choose(model, relatives);
    Basis basis = chosen.basis();
    long family = relatives.count(basis);

    List<String> warnings = new ArrayList<>();
    boolean alone = family <= (stored ? 1 : 0);
    if (alone) {
      warnings.add(whyAlone(model, name));
    } else if (family < relatives.items()) {
      warnings.add(
          "only %,d of the %,d models can be compared with the query: the %s"
              .formatted(family, relatives.items(), basis.family()));
    }
    if (!alone && basis == Basis.OUTPUTS && !model.remark().isEmpty()) {
      warnings.add(
          "to run the query, similar assumed what its file does not say: " + model.remark());
    }

    EncoderEntry entry = fitted.get(basis);
    float[] centre = new float[chosen.values().length];
    if (entry != null) {
      centre = ((FamilyEncoder) view.load(entry)).centre();
    } else if (basis == Basis.WEIGHTS && family >= FEWEST_FOR_MEAN) {
      centre = relatives.weights().toFloats();
    } else if (basis == Basis.WEIGHTS && !alone) {
      warnings.add(
          "a family needs %d models for a mean, so the weights were compared as they are"
              .formatted(FEWEST_FOR_MEAN));
    }
    return new FamilyQuery(chosen, centre, entry == null ? null : entry.name(), warnings);
  }

  private static Fingerprint choose(Fingerprints model, Relatives relatives) {
    long kin = relatives.count(Basis.WEIGHTS);
    boolean byWeights = kin >= FEWEST_TO_PASS_OVER_OUTPUTS || kin > relatives.count(Basis.OUTPUTS);
    return model.on(byWeights ? Basis.WEIGHTS : Basis.OUTPUTS).orElse(model.all().get(0));
  }

  private static String whyAlone(Fingerprints model, String name) {
    String families =
        model.all().stream().map(each -> each.basis().family()).collect(Collectors.joining(" or "));
    boolean notRun = model.on(Basis.OUTPUTS).isEmpty() && !model.remark().isEmpty();
    return "nothing can be compared with '%s', as the collection holds no other %s%s"
        .formatted(name, families, notRun ? ", and it was not run (" + model.remark() + ")" : "");
  }

  /** The query alone. */
  Fingerprints model() {
    return new Fingerprints(List.of(fingerprint), "");
  }

  /** Changes whenever the distances do. */
  int scale() {
    return Objects.hash(fingerprint.basis().name(), Arrays.hashCode(centre));
  }

  byte[] toBytes() {
    MessageWriter out = new MessageWriter();
    Fingerprint middle = new Fingerprint(fingerprint.signature(), centre);
    out.writeBytes(new Fingerprints(List.of(fingerprint, middle), "").toBytes());
    out.writeNullable(encoder, out::writeString);
    out.writeList(warnings, out::writeString);
    return out.toBytes();
  }

  static FamilyQuery fromBytes(byte[] message) {
    return MessageReader.read(message, FamilyQuery::read);
  }

  private static FamilyQuery read(MessageReader in) {
    List<Fingerprint> both = Fingerprints.read(in.readBytes(), 0).all();
    return new FamilyQuery(
        both.get(0),
        both.get(1).values(),
        in.readNullable(in::readString),
        in.readList(in::readString));
  }
}
