package io.kindred.index.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.embedders.lineage.EarlierSketch;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.EditCosts;
import io.kindred.index.Ignore;
import io.kindred.index.Mode;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.MatchRules;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.query.QueryCodec;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SearchPlan} as a message: the subject, then the options in order. A model goes as its
 * sketch, its fingerprint or its coordinates, whichever the mode compares, so a shard never reads a
 * checkpoint.
 */
public final class SearchPlanCodec {
  private static final int GRAPH = 0;
  private static final int PATTERN = 1;
  private static final int MODEL = 2;
  private static final int INCHI_KEY = 3;

  private SearchPlanCodec() {}

  public static byte[] write(SearchPlan question) {
    MessageWriter out = new MessageWriter();
    writeSubject(question, out);
    SearchOptions options = question.options;
    out.writeString(question.mode.name());
    out.writeInt(options.limit());
    out.writeBoolean(options.induced());
    out.writeInt(options.matches());
    out.writeBoolean(options.rules().stereo());
    out.writeList(options.rules().ignored(), ignored -> out.writeString(ignored.name()));
    out.writeDouble(options.maxDistance());
    out.writeNullable(options.costs(), costs -> out.writeString(costs.toString()));
    out.writeBoolean(options.approximate());
    out.writeBoolean(options.exhaustive());
    out.writeInt(options.candidates());
    out.writeNullable(options.encoder(), out::writeString);
    out.writeNullable(options.filter(), out::writeString);
    writeSort(options.sort(), out);
    options.shown().write(out);
    SearchOptions.Paging paging = options.paging();
    // A shard needs the query's identity only to check a cursor, and it may cost a pass over a
    // file.
    out.writeString(paging.cursor() == null ? "" : paging.query().get());
    out.writeNullable(paging.cursor(), out::writeString);
    out.writeBoolean(paging.ofAll());
    return out.toBytes();
  }

  /** The question for a shard, which answers on one thread and has a deadline of its own. */
  public static SearchPlan read(byte[] message, Manifest manifest) {
    return MessageReader.read(message, in -> read(in, manifest));
  }

  private static SearchPlan read(MessageReader in, Manifest manifest) {
    ResolvedQuery subject = readSubject(in);
    SearchOptions options =
        new SearchOptions(
            Mode.valueOf(in.readString()),
            /* limit= */ in.readInt(),
            /* induced= */ in.readBoolean(),
            /* matches= */ in.readInt(),
            new MatchRules(
                in.readBoolean(), Set.copyOf(in.readList(() -> Ignore.valueOf(in.readString())))),
            /* maxDistance= */ in.readDouble(),
            in.readNullable(() -> EditCosts.parse(in.readString())),
            /* approximate= */ in.readBoolean(),
            /* exhaustive= */ in.readBoolean(),
            /* candidates= */ in.readInt(),
            /* encoder= */ in.readNullable(in::readString),
            /* filter= */ in.readNullable(in::readString),
            readSort(in),
            Shown.read(in),
            readPaging(in),
            Deadline.NONE.remaining(),
            /* cancelled= */ () -> false,
            /* threads= */ 1);
    return new SearchPlan(manifest, subject, options);
  }

  private static SearchOptions.Paging readPaging(MessageReader in) {
    String identity = in.readString();
    return new SearchOptions.Paging(
        in.readNullable(in::readString), () -> identity, in.readBoolean());
  }

  public static void writeSort(SearchOptions.@Nullable Sort sort, MessageWriter out) {
    out.writeNullable(
        sort,
        present -> {
          out.writeString(present.name());
          out.writeBoolean(present.descending());
        });
  }

  public static SearchOptions.@Nullable Sort readSort(MessageReader in) {
    return in.readNullable(() -> new SearchOptions.Sort(in.readString(), in.readBoolean()));
  }

  private static void writeSubject(SearchPlan question, MessageWriter out) {
    if (question.subject instanceof ResolvedQuery.OfModel model) {
      out.writeInt(MODEL);
      out.writeBytes(
          question.mode == Mode.LINEAGE
              ? model.sketch().get().toBytes()
              : question.comparesFingerprints()
                  ? question.family().toBytes()
                  : StoredCoordinates.write(model.encoding().apply(EncoderChoice.any(question)))
                      .bytes);
      out.writeNullable(
          question.mode == Mode.LINEAGE ? model.earlier().get().orElse(null) : null,
          earlier -> {
            out.writeBytes(earlier.sketch().toBytes());
            out.writeBoolean(earlier.whole());
          });
    } else if (question.subject instanceof ResolvedQuery.OfPattern smarts) {
      out.writeInt(PATTERN);
      out.writeBytes(smarts.text().getBytes(UTF_8));
    } else if (question.subject instanceof ResolvedQuery.OfInchiKey given) {
      out.writeInt(INCHI_KEY);
      out.writeBytes(given.key().getBytes(UTF_8));
    } else {
      out.writeInt(GRAPH);
      out.writeBytes(GraphCodec.encodeWhole(question.graph()));
      out.writeBytes(QueryCodec.encode(question.graph()));
    }
  }

  private static ResolvedQuery readSubject(MessageReader in) {
    int type = in.readInt();
    byte[] content = in.readBytes();
    return switch (type) {
      case GRAPH ->
          new ResolvedQuery.OfGraph(
              QueryCodec.decode(GraphCodec.decode(content, 0), in.readBytes()));
      case PATTERN -> new ResolvedQuery.OfPattern(new String(content, UTF_8));
      case INCHI_KEY -> new ResolvedQuery.OfInchiKey(new String(content, UTF_8));
      default -> readModel(content, in);
    };
  }

  private static ResolvedQuery readModel(byte[] content, MessageReader in) {
    EarlierSketch earlier =
        in.readNullable(
            () -> new EarlierSketch(ModelSketch.fromBytes(in.readBytes()), in.readBoolean()));
    return new ResolvedQuery.OfModel(
        () -> ModelSketch.fromBytes(content),
        () -> Optional.ofNullable(earlier),
        entry -> StoredCoordinates.read(new BytesRef(content)),
        () -> FamilyQuery.fromBytes(content));
  }
}
