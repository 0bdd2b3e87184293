package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;

/** One pass over one file: what a {@link GraphFormat} reads from and reports to. */
public final class Reading {
  private final Source source;
  private final ReadOptions options;
  private final RecordSink sink;
  private final Notes notes = new Notes();
  private long emitted;

  Reading(Source source, ReadOptions options, RecordSink sink) {
    this.source = source;
    this.options = options;
    this.sink = sink;
  }

  public Source source() {
    return source;
  }

  public ReadOptions options() {
    return options;
  }

  public Notes notes() {
    return notes;
  }

  /** Opens the file as text. The caller closes it. */
  public Text openText() {
    return Text.open(source, options, notes);
  }

  /** The id of the next record: its own name, or {@code file:number} if that is empty. */
  public String id(String ownName) {
    return ownName.isEmpty() ? source.shortName() + ":" + (emitted + 1) : ownName;
  }

  /** Starts a graph whose file states no direction. */
  public Graph.Builder newGraph() {
    return options.directed() ? Graph.directed() : Graph.undirected();
  }

  /** Hands over the next record. */
  public void emit(PendingRecord record) {
    emitted++;
    sink.accept(record);
  }

  /** Hands over a record that is parsed at once, because parsing it adds to the notes. */
  public void emitParsed(PendingRecord record) {
    GraphRecord parsed;
    try {
      parsed = record.parse();
    } catch (InputException bad) {
      // Its taker meets the same fault when it parses the record.
      emit(record);
      return;
    }
    emit(() -> parsed);
  }

  /** Hands over a bad record. */
  public void reject(String place, String reason) {
    emit(PendingRecord.failed(new InputException(place, reason)));
  }
}
