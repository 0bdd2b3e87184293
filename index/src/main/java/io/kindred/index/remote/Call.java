package io.kindred.index.remote;

import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.Findings;
import io.kindred.index.search.FindingsCodec;
import io.kindred.index.search.Listing;
import io.kindred.index.search.Relatives;
import io.kindred.index.search.SearchPlanCodec;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.util.BytesRef;

/**
 * What a client asks of the shards. Each shard answers from its {@link CollectionView}, and the
 * node that took the request merges the answers. A call's message starts with its record's name.
 */
public sealed interface Call<T> {
  static Call<?> read(MessageReader in) {
    String name = in.readString();
    return switch (name) {
      case "Search" ->
          new Search(new Findings.Cut(in.readInt(), SearchPlanCodec.readSort(in)), in.readBytes());
      case "Fetch" -> new Fetch(in.readString());
      case "Survey" -> new Survey(Fingerprints.readSignatures(in.readBytes(), 0), in.readBoolean());
      case "Browse" -> new Browse(Listing.read(in));
      case "Count" -> new Count();
      case "Sample" -> new Sample(in.readInt());
      case "Complete" -> new Complete(in.readString(), in.readInt());
      default -> throw new KindredException("the plugin is too old for the call '" + name + "'");
    };
  }

  void write(MessageWriter out);

  T answer(CollectionView shard, Deadline deadline) throws IOException;

  T merge(List<T> answers);

  void writeAnswer(T answer, MessageWriter out);

  T readAnswer(MessageReader in);

  /**
   * A search.
   *
   * @param question as {@link SearchPlanCodec} writes it
   */
  record Search(Findings.Cut cut, byte[] question) implements Call<Findings> {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Search");
      out.writeInt(cut.limit());
      SearchPlanCodec.writeSort(cut.sort(), out);
      out.writeBytes(question);
    }

    @Override
    public Findings answer(CollectionView shard, Deadline deadline) throws IOException {
      return shard.search(SearchPlanCodec.read(question, shard.manifest()), deadline);
    }

    @Override
    public Findings merge(List<Findings> answers) {
      return Findings.merge(answers, cut);
    }

    @Override
    public void writeAnswer(Findings answer, MessageWriter out) {
      FindingsCodec.write(answer, out);
    }

    @Override
    public Findings readAnswer(MessageReader in) {
      return FindingsCodec.read(in, cut);
    }
  }

  /** One item, from the shard that its id is routed to. */
  record Fetch(String id) implements Call<Optional<PortableItem>> {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Fetch");
      out.writeString(id);
    }

    @Override
    public Optional<PortableItem> answer(CollectionView shard, Deadline deadline)
        throws IOException {
      return shard.item(id);
    }

    @Override
    public Optional<PortableItem> merge(List<Optional<PortableItem>> answers) {
      return answers.stream().flatMap(Optional::stream).findAny();
    }

    @Override
    public void writeAnswer(Optional<PortableItem> answer, MessageWriter out) {
      out.writeNullable(answer.orElse(null), item -> item.write(out));
    }

    @Override
    public Optional<PortableItem> readAnswer(MessageReader in) {
      return Optional.ofNullable(in.readNullable(() -> PortableItem.read(in)));
    }
  }

  /** A model's relatives. */
  record Survey(List<Signature> query, boolean withMean) implements Call<Relatives> {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Survey");
      out.writeBytes(Fingerprints.writeSignatures(query));
      out.writeBoolean(withMean);
    }

    @Override
    public Relatives answer(CollectionView shard, Deadline deadline) throws IOException {
      return shard.relatives(query, withMean);
    }

    @Override
    public Relatives merge(List<Relatives> answers) {
      return Relatives.merge(answers);
    }

    @Override
    public void writeAnswer(Relatives answer, MessageWriter out) {
      answer.write(out);
    }

    @Override
    public Relatives readAnswer(MessageReader in) {
      return Relatives.read(in);
    }
  }

  /** A page of items. */
  record Browse(Listing listing) implements Call<Listing.Page> {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Browse");
      listing.write(out);
    }

    @Override
    public Listing.Page answer(CollectionView shard, Deadline deadline) throws IOException {
      return shard.list(listing);
    }

    @Override
    public Listing.Page merge(List<Listing.Page> answers) {
      return listing.merge(answers);
    }

    @Override
    public void writeAnswer(Listing.Page answer, MessageWriter out) {
      answer.write(out);
    }

    @Override
    public Listing.Page readAnswer(MessageReader in) {
      return Listing.Page.read(in);
    }
  }

  /** The census. */
  record Count() implements Call<CollectionView.Census> {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Count");
    }

    @Override
    public CollectionView.Census answer(CollectionView shard, Deadline deadline)
        throws IOException {
      return shard.census();
    }

    @Override
    public CollectionView.Census merge(List<CollectionView.Census> answers) {
      return new CollectionView.Census(
          answers.stream().mapToLong(CollectionView.Census::items).sum(),
          answers.stream().mapToLong(CollectionView.Census::bytes).sum(),
          answers.stream()
              .flatMap(part -> part.metadataNames().stream())
              .distinct()
              .sorted()
              .toList());
    }

    @Override
    public void writeAnswer(CollectionView.Census answer, MessageWriter out) {
      out.writeLong(answer.items());
      out.writeLong(answer.bytes());
      out.writeList(answer.metadataNames(), out::writeString);
    }

    @Override
    public CollectionView.Census readAnswer(MessageReader in) {
      return new CollectionView.Census(in.readLong(), in.readLong(), in.readList(in::readString));
    }
  }

  /** A call for ids. */
  sealed interface ForIds extends Call<List<String>> {
    @Override
    default void writeAnswer(List<String> answer, MessageWriter out) {
      out.writeList(answer, out::writeString);
    }

    @Override
    default List<String> readAnswer(MessageReader in) {
      return in.readList(in::readString);
    }
  }

  /** Ids of items of all sizes. */
  record Sample(int most) implements ForIds {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Sample");
      out.writeInt(most);
    }

    @Override
    public List<String> answer(CollectionView shard, Deadline deadline) throws IOException {
      return shard.sample(most);
    }

    /** Items fall on shards at random, so any one is a sample of the whole. */
    @Override
    public List<String> merge(List<List<String>> answers) {
      return answers.stream().flatMap(List::stream).limit(most).toList();
    }
  }

  /** The first ids that start with a prefix. */
  record Complete(String prefix, int most) implements ForIds {
    @Override
    public void write(MessageWriter out) {
      out.writeString("Complete");
      out.writeString(prefix);
      out.writeInt(most);
    }

    @Override
    public List<String> answer(CollectionView shard, Deadline deadline) throws IOException {
      return shard.idsStartingWith(prefix, most);
    }

    @Override
    public List<String> merge(List<List<String>> answers) {
      return answers.stream()
          .flatMap(List::stream)
          .sorted(Comparator.comparing(BytesRef::new))
          .limit(most)
          .toList();
    }
  }
}
