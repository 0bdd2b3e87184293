package io.kindred.spark;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.MetadataCodec;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.molecule.SmilesRecord;
import java.io.Serializable;

/**
 * What the shuffle carries. Faults and remarks travel with the records, since a retried task would
 * count twice in one of Spark's accumulators.
 */
sealed interface Entry extends Serializable {
  /** One record of a graph file. */
  sealed interface GraphEntry extends Entry {
    String id();

    /** The size of the graph's text or stored form. */
    int bytes();

    PendingRecord pending();
  }

  /** A SMILES, which is smaller than its graph, and is parsed by the task that indexes it. */
  record Unparsed(String id, String place, String smiles, byte[] metadata) implements GraphEntry {
    @Override
    public int bytes() {
      return smiles.length();
    }

    @Override
    public PendingRecord pending() {
      return new SmilesRecord(id, place, smiles, decode(metadata));
    }
  }

  /** Any other graph, in its stored form. */
  record Parsed(String id, String place, byte[] graph, byte[] metadata, int spelling)
      implements GraphEntry, PendingRecord {
    @Override
    public int bytes() {
      return graph.length;
    }

    @Override
    public PendingRecord pending() {
      return this;
    }

    @Override
    public GraphRecord parse() {
      return new GraphRecord(id, place, GraphCodec.decode(graph, 0), decode(metadata), 0, 0);
    }
  }

  /** The model in the position's file, which is too large to shuffle. */
  record Model() implements Entry {}

  /** A record or a file that cannot be read. */
  record Fault(String place, String reason) implements Entry {
    static Fault of(InputException fault) {
      return new Fault(fault.place(), fault.reason());
    }
  }

  /** A remark on a file. */
  record Note(String text) implements Entry {}

  /** A file in a folder that is not of the run's kind. */
  record PassedOver() implements Entry {}

  /** Packs a record that was read from a mirror. */
  static Entry of(PendingRecord pending, Mirror mirror) {
    if (pending instanceof SmilesRecord text) {
      return new Unparsed(
          text.id(), mirror.restore(text.place()), text.smiles(), encode(text.metadata()));
    }
    try {
      GraphRecord record = pending.parse();
      return new Parsed(
          record.id(),
          mirror.restore(record.place()),
          GraphCodec.encodeWhole(record.graph()),
          encode(record.metadata()),
          pending.spelling());
    } catch (InputException fault) {
      return Fault.of(mirror.restore(fault));
    }
  }

  private static byte[] encode(Metadata metadata) {
    ByteSink out = new ByteSink(0);
    MetadataCodec.write(metadata, out);
    return out.toArray();
  }

  private static Metadata decode(byte[] metadata) {
    return MetadataCodec.read(new ByteCursor().reset(metadata, 0));
  }
}
