package io.kindred.storage.graph.read;

import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Services;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Makes a plugin's reader a format, so that what formats share need not be promised API. */
record PluginGraphFormat(GraphReader reader) implements GraphFormat {
  /**
   * The formats of the plugins on the class path, then these.
   *
   * @throws KindredException if a plugin cannot be loaded, or its name is taken
   */
  static List<GraphFormat> before(List<GraphFormat> builtIn) {
    List<GraphFormat> formats = new ArrayList<>(builtIn);
    for (GraphReader reader : Services.load(GraphReader.class)) {
      String key = Words.key(reader.name());
      if (formats.stream()
          .anyMatch(
              other -> Words.key(other.name()).equals(key) || other.extensions().contains(key))) {
        throw new KindredException(
            "%s calls its format '%s', which is taken; rename it, or take its jar off the class path"
                .formatted(reader.getClass().getName(), reader.name()));
      }
      formats.add(formats.size() - builtIn.size(), new PluginGraphFormat(reader));
    }
    return List.copyOf(formats);
  }

  @Override
  public String name() {
    return reader.name();
  }

  @Override
  public boolean recognizes(Sample sample) {
    return reader.accepts(sample.source().fileName().replaceFirst("(?i)\\.gz$", ""), sample.head());
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public void read(Reading reading) {
    try (InputStream content = reading.source().open()) {
      reader.read(content, new Records(reading));
    } catch (IOException e) {
      throw reading.source().failure(e);
    }
  }

  private record Records(Reading reading) implements GraphReader.Sink {
    @Override
    public void add(long line, String id, Graph graph, Metadata metadata) {
      GraphRecord record =
          new GraphRecord(
              reading.id(id), place(line), graph, metadata, graph.nodeCount(), graph.edgeCount());
      reading.emit(() -> record);
    }

    @Override
    public void reject(long line, String reason) {
      reading.reject(place(line), reason);
    }

    @Override
    public void warn(String sentence) {
      reading.notes().add(sentence);
    }

    private String place(long line) {
      return reading.source().name() + ":" + line;
    }
  }
}
