package io.kindred.index.search;

import io.kindred.embedders.Task;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import io.kindred.storage.graph.Graph;
import java.util.Objects;

/** What a search asks of a collection, checked as far as the manifest allows. Immutable. */
public final class SearchPlan {
  final Manifest manifest;
  final ResolvedQuery subject;
  final SearchOptions options;
  final Mode mode;
  final Cursor after;

  /**
   * Chooses the mode, and reads the cursor.
   *
   * @throws InvalidRequestException if the parts do not go together
   */
  public SearchPlan(Manifest manifest, ResolvedQuery subject, SearchOptions options) {
    this.manifest = manifest;
    this.subject = subject;
    this.options = options;
    mode = chooseMode();
    check(manifest, mode, options);
    String cursor = options.paging().cursor();
    after = cursor == null ? Cursor.START : new CursorCodec(this).read(cursor);
  }

  /** Refuses what a search from any of the collection's items would, in the options' own mode. */
  static void check(Manifest manifest, SearchOptions options) {
    check(
        manifest, requireSuited(Objects.requireNonNull(options.mode()), manifest.kind()), options);
  }

  private static void check(Manifest manifest, Mode mode, SearchOptions options) {
    options.check(mode);
    if (mode == Mode.SAME || options.rules().stereo()) {
      manifest.requireFormat(2, mode == Mode.SAME ? "the mode same" : "a search with stereo");
    }
  }

  private Mode chooseMode() {
    Kind kind = manifest.kind();
    if ((kind == Kind.MODELS) != (subject instanceof ResolvedQuery.OfModel)) {
      throw new InvalidRequestException(
          "the collection holds models, so the query must be a checkpoint or an id");
    }
    Mode asked = options.mode();
    if (subject instanceof ResolvedQuery.OfPattern) {
      if ((asked != null && asked != Mode.CONTAINS) || options.approximate() || options.induced()) {
        throw new InvalidRequestException("SMARTS needs the mode contains, exact and not induced");
      }
      return Mode.CONTAINS;
    }
    if (subject instanceof ResolvedQuery.OfInchiKey) {
      if ((asked != null && asked != Mode.SAME) || !options.rules().ignored().isEmpty()) {
        throw new InvalidRequestException(
            "an InChIKey needs the mode same, and ignores nothing; its first block alone finds"
                + " every stereoisomer, isotopologue and charge");
      }
      return Mode.SAME;
    }
    if (asked == null) {
      return kind == Kind.MODELS ? usualModeForModels() : Mode.SIMILAR;
    }
    return requireSuited(asked, kind);
  }

  private static Mode requireSuited(Mode asked, Kind kind) {
    boolean forModels = asked == Mode.LINEAGE || asked == Mode.ARCHITECTURE;
    if (asked != Mode.SIMILAR && forModels != (kind == Kind.MODELS)) {
      throw new InvalidRequestException(
          "the collection holds %s, which have the modes %s"
              .formatted(
                  kind,
                  kind == Kind.MODELS
                      ? "lineage, architecture and similar"
                      : "contains, inside, same, edit, tanimoto and similar"));
    }
    return asked;
  }

  /** Lineage, unless an encoder is named: then the mode that it serves. */
  private Mode usualModeForModels() {
    if (options.encoder() == null) {
      return Mode.LINEAGE;
    }
    boolean readsOperations =
        manifest.encoders().stream()
            .anyMatch(
                entry -> entry.name().equals(options.encoder()) && entry.input() == Kind.GRAPHS);
    return readsOperations ? Mode.ARCHITECTURE : Mode.SIMILAR;
  }

  /** Whether each item is a hit or not, rather than only nearer or farther. */
  boolean hasDefiniteHits() {
    return SearchOptions.hasDistances(mode) ? options.hasMaxDistance() : !options.approximate();
  }

  /** Whether a sort orders all hits before the limit, rather than only those within it. */
  boolean sortsAll() {
    return hasDefiniteHits() || options.paging().ofAll();
  }

  /** Whether it is a {@link FamilySearch}. */
  boolean comparesFingerprints() {
    return mode == Mode.SIMILAR
        && manifest.kind() == Kind.MODELS
        && EncoderChoice.isLabelFree(this);
  }

  FamilyQuery family() {
    return ((ResolvedQuery.OfModel) subject).family().get();
  }

  boolean isExactContains() {
    return mode == Mode.CONTAINS && !options.approximate();
  }

  boolean ranksByEncoder() {
    return SearchOptions.ranksByL1(mode) || (options.approximate() && namesTaskEncoder());
  }

  /** The default encoder has learned no distance for contains or edit, and only proposes. */
  private boolean namesTaskEncoder() {
    return options.encoder() != null
        && manifest.encoders().stream()
            .noneMatch(
                entry ->
                    entry.name().equals(options.encoder()) && entry.task().equals(Task.SIMILAR));
  }

  /**
   * Whether it may choose its candidates by the size of the page. Only a first page may: the later
   * ones must bring what it missed.
   */
  boolean mayApproximate() {
    return after.isStart() && (options.limit() == SearchOptions.ALL || !options.paging().ofAll());
  }

  /** The encoder by which the mode {@code similar} or {@code architecture} ranks. */
  public EncoderEntry encoder() {
    return EncoderChoice.any(this);
  }

  /** Which hits are kept, and in what order. */
  public Findings.Cut cut() {
    return new Findings.Cut(options.limit(), sortsAll() ? options.sort() : null);
  }

  Graph graph() {
    return ((ResolvedQuery.OfGraph) subject).graph();
  }
}
