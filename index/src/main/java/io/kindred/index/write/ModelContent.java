package io.kindred.index.write;

import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.lineage.LineageCodes;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.util.Optional;

/**
 * What a collection keeps of a model, whatever its encoders.
 *
 * @param operations what the encoders of graphs embed; they pass over a model without any
 * @param fingerprints empty if they have yet to be taken
 */
record ModelContent(
    ModelSketch sketch,
    LineageCodes codes,
    Optional<Graph> operations,
    Optional<Fingerprints> fingerprints) {
  ModelContent(
      ModelSketch sketch, Optional<Graph> operations, Optional<Fingerprints> fingerprints) {
    this(sketch, LineageCodes.of(sketch), operations, fingerprints);
  }

  static ModelContent of(PortableItem item) {
    return new ModelContent(
        ModelSketch.fromBytes(item.payload()),
        Optional.ofNullable(item.operations()).map(stored -> GraphCodec.decode(stored, 0)),
        item.fingerprints());
  }
}
