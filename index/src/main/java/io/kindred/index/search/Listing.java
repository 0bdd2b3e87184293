package io.kindred.index.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.filter.Filters;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.PortableItem;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Asks for a page of items in the order of their ids. The pages of shards merge into the whole's.
 *
 * @param after the last id of the page before
 * @param whole whether items come with their sketches and coordinates, which are large
 */
public record Listing(
    @Nullable String filter, @Nullable String after, int limit, Shown shown, boolean whole) {
  private static final String CURSOR_MARK = "after ";

  /**
   * An item on a page.
   *
   * @param properties the computed ones among the chosen fields
   */
  public record Entry(PortableItem item, Metadata properties) {}

  /**
   * A page.
   *
   * @param entries one more than the limit, if more follow
   */
  public record Page(List<Entry> entries, long total, FacetTally facets) {
    public void write(MessageWriter out) {
      out.writeList(
          entries,
          entry -> {
            entry.item.write(out);
            out.writeMetadata(entry.properties);
          });
      out.writeLong(total);
      facets.write(out);
    }

    public static Page read(MessageReader in) {
      return new Page(
          in.readList(() -> new Entry(PortableItem.read(in), in.readMetadata())),
          in.readLong(),
          FacetTally.read(in));
    }
  }

  private record Candidate(BytesRef id, Segment segment, int doc) {}

  public static String cursorAfter(String id) {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString((CURSOR_MARK + id).getBytes(UTF_8));
  }

  public static String idIn(String cursor) {
    String text;
    try {
      text = new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
    } catch (IllegalArgumentException notBase64) {
      text = "";
    }
    if (!text.startsWith(CURSOR_MARK)) {
      throw new InvalidRequestException("the cursor is not one that a list of items gave out");
    }
    return text.substring(CURSOR_MARK.length());
  }

  /** The page after one that ended with this id. Its facets would be the same, and are left out. */
  public Listing next(String lastId) {
    return new Listing(filter, lastId, limit, shown.withFacets(List.of()), whole);
  }

  /** Hands over the items of this page and of all later ones. */
  public void forEach(CollectionView view, Consumer<PortableItem> items) throws IOException {
    for (List<Entry> page = view.list(this).entries; !page.isEmpty(); ) {
      page.forEach(entry -> items.accept(entry.item));
      page = view.list(next(page.get(page.size() - 1).item.id())).entries;
    }
  }

  Page in(Snapshot snapshot) throws IOException {
    List<RoaringBitmap> allowed =
        filter == null
            ? snapshot.segments().stream().map(Segment::liveDocs).toList()
            : Filters.apply(filter, snapshot);
    List<Candidate> candidates = new ArrayList<>();
    for (Segment segment : snapshot.segments()) {
      addFirst(segment, allowed.get(segment.number()), candidates);
    }
    List<Candidate> first =
        candidates.stream().sorted(Comparator.comparing(Candidate::id)).limit(limit + 1L).toList();
    long total = allowed.stream().mapToLong(RoaringBitmap::getLongCardinality).sum();
    return merge(List.of(new Page(read(first, snapshot), total, facets(snapshot, allowed))));
  }

  private void addFirst(Segment segment, RoaringBitmap allowed, List<Candidate> candidates)
      throws IOException {
    BytesRef start = new BytesRef(Objects.requireNonNullElse(after, ""));
    TermsEnum ids = Terms.getTerms(segment.reader(), Fields.ID).iterator();
    long wanted = Math.min(limit + 1L, allowed.getLongCardinality());
    PostingsEnum docs = null;
    boolean more = ids.seekCeil(start) != TermsEnum.SeekStatus.END;
    for (; more && wanted > 0; more = ids.next() != null) {
      docs = ids.postings(docs, PostingsEnum.NONE);
      while (docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        if (allowed.contains(docs.docID()) && !ids.term().equals(start)) {
          candidates.add(new Candidate(BytesRef.deepCopyOf(ids.term()), segment, docs.docID()));
          wanted--;
        }
      }
    }
  }

  private List<Entry> read(List<Candidate> candidates, Snapshot snapshot) throws IOException {
    ItemValues values = ItemValues.of(shown.chosenFields(), snapshot);
    List<Entry> entries = new ArrayList<>();
    for (Segment segment : snapshot.segments()) {
      PortableItem.Reader stored = new PortableItem.Reader(segment, snapshot.manifest());
      ItemReader items = segment.items();
      for (int doc :
          candidates.stream()
              .filter(candidate -> candidate.segment == segment)
              .mapToInt(Candidate::doc)
              .sorted()
              .toArray()) {
        PortableItem item = whole ? stored.read(doc) : stored.readForPeople(doc);
        entries.add(new Entry(item, values.properties(items, doc)));
      }
    }
    return entries;
  }

  private FacetTally facets(Snapshot snapshot, List<RoaringBitmap> allowed) throws IOException {
    FacetTally facets = new FacetTally(shown.facets());
    if (facets.isWanted()) {
      ItemValues values = ItemValues.of(shown.facets(), snapshot);
      for (Segment segment : snapshot.segments()) {
        ItemReader items = segment.items();
        for (int doc : allowed.get(segment.number())) {
          facets.add(values.metadata(items.details(doc), items, doc));
        }
      }
    }
    return facets;
  }

  public Page merge(List<Page> parts) {
    return new Page(
        parts.stream()
            .flatMap(part -> part.entries.stream())
            .sorted(Comparator.comparing(entry -> new BytesRef(entry.item.id())))
            .limit(limit + 1L)
            .toList(),
        parts.stream().mapToLong(Page::total).sum(),
        FacetTally.sum(parts.stream().map(Page::facets).toList()));
  }

  public void write(MessageWriter out) {
    out.writeNullable(filter, out::writeString);
    out.writeNullable(after, out::writeString);
    out.writeInt(limit);
    shown.write(out);
    out.writeBoolean(whole);
  }

  public static Listing read(MessageReader in) {
    return new Listing(
        in.readNullable(in::readString),
        in.readNullable(in::readString),
        in.readInt(),
        Shown.read(in),
        in.readBoolean());
  }
}
