package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.tensor.Device;
import io.kindred.index.Kind;
import io.kindred.index.postings.NumericTerms;
import io.kindred.index.store.Details;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.KindredException;
import io.kindred.storage.StoredForms;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexableField;

/** Gives an item from another collection its fields again, without embedding it. Thread-safe. */
public final class ItemFields {
  private final Kind kind;
  private final DocumentBuilder drafter;

  /** With the manifest's encoders by name, in its order. */
  public ItemFields(Manifest manifest, Map<String, Encoder<?>> encoders) {
    kind = manifest.kind();
    // An OpenSearch node cannot work them out, and refuses to search by them.
    drafter = new DocumentBuilder(manifest.withInchiKeys(false), encoders, Device.SIMD);
  }

  /** The fields for any Lucene writer, which inverts the terms itself. */
  public List<IndexableField> of(PortableItem item) {
    Details details = item.details();
    DocumentBuilder.Label label =
        new DocumentBuilder.Label(
            item.id(), item.id(), details.origin(), details.metadata(), item.encodings());
    Draft draft =
        StoredForms.decode(
            item.id(),
            PortableItem.DAMAGED,
            () -> kind == Kind.GRAPHS ? drafter.graph(label, item.graph()) : model(label, item));
    return DocumentBuilder.named(draft, item.id()).stream().map(NumericTerms::unpacked).toList();
  }

  private Draft model(DocumentBuilder.Label label, PortableItem item) {
    return drafter.model(
        label,
        ModelContent.of(item),
        () -> {
          throw new KindredException("it did not when the model was indexed");
        });
  }
}
