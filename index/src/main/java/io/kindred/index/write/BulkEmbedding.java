package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Embeds graphs many at a time, as a GPU needs. The first draft that is asked for embeds all the
 * graphs that have been enlisted so far. One thread enlists, and any may ask.
 */
final class BulkEmbedding {
  /** A graph that is ready to embed; see {@link Draft#spelled}. */
  record Item(DocumentBuilder.Label label, Graph graph, int spelling) {}

  private final DocumentBuilder drafter;
  private final Map<String, Encoder<?>> encoders;
  private Batch open = new Batch();

  /** With no encoders, each graph is embedded alone as it is drafted. */
  BulkEmbedding(DocumentBuilder drafter, Map<String, Encoder<?>> encoders) {
    this.drafter = drafter;
    this.encoders = encoders;
  }

  /** Returns what drafts the item. Both may throw {@link InputException}, and be called again. */
  Supplier<Draft> enlist(Supplier<Item> item) {
    if (encoders.isEmpty()) {
      return () -> draft(item.get());
    }
    int position = open.add(item);
    if (position < 0) {
      open = new Batch();
      return enlist(item);
    }
    Batch batch = open;
    return () -> draft(batch.embedded(position));
  }

  private Draft draft(Item item) {
    return drafter.graph(item.label, item.graph).spelled(item.spelling);
  }

  private final class Batch {
    private final List<Supplier<Item>> sources = new ArrayList<>();
    private final Map<Integer, Item> readable = new HashMap<>();
    private volatile boolean closed;

    /** The item's position, or -1 if the batch is closed. */
    int add(Supplier<Item> item) {
      synchronized (sources) {
        return !closed && sources.add(item) ? sources.size() - 1 : -1;
      }
    }

    synchronized Item embedded(int position) {
      if (!closed) {
        synchronized (sources) {
          closed = true;
        }
        read();
        encoders.forEach(this::embed);
      }
      Item item = readable.get(position);
      return item != null ? item : sources.get(position).get();
    }

    private void read() {
      for (int position = 0; position < sources.size(); position++) {
        try {
          Item item = sources.get(position).get();
          DocumentBuilder.Label label = item.label.knowing(new HashMap<>(item.label.known()));
          readable.put(position, new Item(label, item.graph, item.spelling));
        } catch (InputException unreadable) {
          // It is thrown again when this item's own draft is asked for.
        }
      }
    }

    /** A graph that the encoder refuses stays unknown, and the drafter reports why. */
    private <T> void embed(String name, Encoder<T> encoder) {
      List<Item> unseen =
          readable.values().stream().filter(item -> !item.label.known().containsKey(name)).toList();
      List<Optional<Encoder.Encoding>> encodings =
          encoder.encodeAll(unseen.stream().map(item -> encoder.input().cast(item.graph)).toList());
      for (int i = 0; i < unseen.size(); i++) {
        Map<String, Encoder.Encoding> known = unseen.get(i).label.known();
        encodings.get(i).ifPresent(encoding -> known.put(name, encoding));
      }
    }
  }
}
