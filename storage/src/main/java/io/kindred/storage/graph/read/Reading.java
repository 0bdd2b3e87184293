package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import org.jspecify.annotations.Nullable;

/** One pass over one file: what a {@link GraphFormat} reads from and reports to. */
public final class Reading {
  /** The note on a graph that has fewer edges than its file lists. */
  public static final String MERGED_EDGES =
      "edges with the same ends and label were merged; they count only in a file that calls itself a multigraph";

  private final Source source;
  private final ReadOptions options;
  private final RecordSink sink;

  private final Notes notes;
  private long emitted;
  private boolean inSink;
  private @Nullable Text text;

  Reading(Source source, ReadOptions options, RecordSink sink, Notes notes) {
    this.notes = notes;
    this.source = source;
    this.options = options;
    this.sink = sink;
  }

  /** A pass over a file inside this one, with the same sink and notes. */
  Reading of(Source entry, ReadOptions entryOptions) {
    return new Reading(entry, entryOptions, RecordSink.sized(this::emit), notes);
  }

  boolean isEmpty() {
    return emitted == 0;
  }

  /** Whether the pass was ended by the sink, and not by the file. */
  boolean sinkFailed() {
    return inSink;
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
    text = Text.open(source, options, notes);
    return text;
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
    emit(record, text == null ? 0 : text.takeCharacterCount());
  }

  /** The same for one that did not just come from {@link #openText}, with its length as text. */
  public void emit(PendingRecord record, long characters) {
    emitted++;
    inSink = true;
    sink.accept(record, characters);
    inSink = false;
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
