package io.kindred.embedders;

import io.kindred.embedders.aware.Aware;
import io.kindred.embedders.baseline.Gat;
import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.baseline.Sage;
import io.kindred.embedders.ckgconv.CkgConv;
import io.kindred.embedders.coed.Coed;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.embedders.gradmetanet.GradMetaNetType;
import io.kindred.embedders.hogt.Hogt;
import io.kindred.embedders.inr2array.Inr2ArrayType;
import io.kindred.embedders.mag.Mag;
import io.kindred.embedders.mixer.GraphMlpMixer;
import io.kindred.embedders.monomial.MonomialNfnType;
import io.kindred.embedders.monotone.MonotoneEncoderType;
import io.kindred.embedders.mvprobe.MvProbe;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.NeuralGraphType;
import io.kindred.embedders.nft.NftType;
import io.kindred.embedders.nnformer.NnFormer;
import io.kindred.embedders.wire.Wire;
import io.kindred.embedders.wskan.WsKanType;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The architectures that {@code --encoder} names. */
public final class Encoders {
  private Encoders() {}

  /** Every type, in the order listed to users. */
  public static List<EncoderType> all() {
    List<EncoderType> all = new ArrayList<>();
    all.add(new GatedEncoderType());
    all.add(new Gcn());
    all.add(new Gin());
    all.add(new Gat());
    all.add(new Sage());
    all.add(new GraphMlpMixer());
    all.add(new Hogt());
    all.add(new Coed());
    all.add(new NnFormer());
    all.add(new CkgConv());
    all.add(new Aware());
    all.add(new Mag());
    all.add(new Wire());
    all.add(new MonotoneEncoderType());
    all.add(new WsKanType());
    all.add(new MvProbe());
    all.add(new NftType());
    all.add(new Inr2ArrayType());
    all.add(new MonomialNfnType());
    all.add(new NeuralGraphType(GraphKind.GNN));
    all.add(new NeuralGraphType(GraphKind.TRANSFORMER));
    all.add(new GradMetaNetType());
    return List.copyOf(all);
  }

  /**
   * The type of this name.
   *
   * @throws KindredException naming the known ones, if there is none
   */
  public static EncoderType named(String name) {
    for (EncoderType type : all()) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    String known = all().stream().map(EncoderType::name).collect(Collectors.joining(", "));
    throw new KindredException("there is no encoder '" + name + "'; this release has " + known);
  }

  /**
   * Rebuilds an encoder from its {@link Encoder#toBytes bytes}.
   *
   * @param source the file's name, for messages
   * @throws InputException if the file cannot be used
   */
  public static Encoder<?> read(byte[] file, String source) {
    EncoderFile content = EncoderFile.read(file, source);
    try {
      return named(content.architecture()).read(content);
    } catch (KindredException | IllegalArgumentException | ArithmeticException e) {
      throw new InputException(source, "the encoder file cannot be used: " + e.getMessage(), e);
    }
  }
}
