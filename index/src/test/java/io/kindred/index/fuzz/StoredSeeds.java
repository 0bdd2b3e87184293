package io.kindred.index.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.fingerprint.Fingerprint;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Kind;
import io.kindred.index.dump.Dump;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.index.write.ItemFields;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;

/** Seeds in Kindred's own forms, read as they arrive from outside: in dumps and encoder files. */
final class StoredSeeds {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Graph MOLECULE = Smiles.parse("[13CH3][C@H]([NH3+])/C=C/c1ccccc1");

  /** Past its settings and first shapes, an encoder file is nearly all weights. */
  private static final int ENCODER_HEAD = 2048;

  private StoredSeeds() {}

  /** For a form that ends in the CRC-32 of all before it. */
  static Seed checked(byte[] form, Seed.Reader reader) {
    return checked(form, form.length, reader);
  }

  private static Seed checked(byte[] form, int mostMutated, Seed.Reader reader) {
    int end = form.length - Integer.BYTES;
    int head = Math.min(mostMutated, end);
    return new Seed(
        Arrays.copyOf(form, head),
        content -> {
          ByteBuffer whole = ByteBuffer.allocate(content.length + form.length - head);
          whole.put(content).put(form, head, end - head);
          CRC32 crc = new CRC32();
          crc.update(whole.array(), 0, whole.position());
          reader.read(whole.putInt((int) crc.getValue()).array());
        });
  }

  static List<Seed> encoder(Path file) throws IOException {
    return List.of(checked(Files.readAllBytes(file), ENCODER_HEAD, StoredSeeds::useEncoder));
  }

  private static void useEncoder(byte[] file) {
    Encoder<?> encoder = Encoders.read(file, "a.kenc");
    if (encoder.input() == Graph.class) {
      encoder.similarity().hasher().corpusBuckets(encoder.encodeAny(MOLECULE).coordinates());
    }
  }

  /** The text of a dump of graphs, less its large encoder, which one digit brings back as empty. */
  static List<Seed> dump(Path file) throws IOException {
    String text = text(file).replaceAll("[A-Za-z0-9+/=]{1000,}", "").replace("0.name", "1.name");
    return List.of(new Seed(text.getBytes(UTF_8), StoredSeeds::readDump));
  }

  static List<Seed> graphs(Path file) {
    return List.of(graph(GraphFiles.readAll(file).get(0).graph()));
  }

  static List<Seed> molecule() {
    return List.of(graph(MOLECULE));
  }

  private static Seed graph(Graph graph) {
    return new Seed(
        GraphCodec.encodeWhole(graph),
        content -> readDump(dumpOf(Kind.GRAPHS, JSON.createObjectNode().put("graph", content))));
  }

  /** A dumped model's sketch. One that is taken in must bear comparison with a relative's. */
  static List<Seed> sketches() {
    ModelSketch relative = ModelSketch.of(model(0));
    ModelSketch tuned = ModelSketch.of(model(0.05f));
    Seed.Reader reader =
        content -> {
          readDump(dumpOf(Kind.MODELS, JSON.createObjectNode().put("sketch", content)));
          Lineage.compare(relative, ModelSketch.fromBytes(content));
        };
    return List.of(
        checked(tuned.toBytes(), reader), checked(tuned.samplesOnly().toBytes(), reader));
  }

  /** The same for its fingerprints. */
  static List<Seed> fingerprints() {
    Fingerprints original = Fingerprints.of(model(0));
    byte[] sketch = ModelSketch.of(model(0)).samplesOnly().toBytes();
    Seed.Reader reader =
        content -> {
          ObjectNode stored = JSON.createObjectNode().put("sketch", sketch);
          readDump(dumpOf(Kind.MODELS, stored.put("fingerprints", content)));
          for (Fingerprint own : original.all()) {
            Fingerprints.read(content, 0).all().stream()
                .filter(other -> own.signature().matches(other.signature()))
                .forEach(other -> own.cosine(other, new float[own.values().length]));
          }
        };
    return List.of(new Seed(original.toBytes(), reader));
  }

  static Checkpoint model(float noise) {
    Random random = new Random(1);
    List<ArrayTensor> tensors = new ArrayList<>();
    for (long[] shape : new long[][] {{9, 8}, {9}, {2, 9}}) {
      float[] values = new float[(int) Arrays.stream(shape).reduce(1, Math::multiplyExact)];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (random.nextGaussian() + noise * random.nextGaussian());
      }
      String name = tensors.size() / 2 + (shape.length == 1 ? ".bias" : ".weight");
      tensors.add(new ArrayTensor(name, shape, values));
    }
    return Checkpoint.of("a", tensors);
  }

  private static String text(Path file) throws IOException {
    try (InputStream in = Source.of(file).open()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** A dump of one item with these stored forms. */
  static byte[] dumpOf(Kind kind, ObjectNode stored) throws IOException {
    CRC32 crc = new CRC32();
    stored.valueStream().map(JsonNode::asText).sorted().forEach(t -> crc.update(t.getBytes(UTF_8)));
    ObjectNode line = JSON.createObjectNode();
    line.putObject("kindred")
        .put("dump", 1)
        .put("kind", kind.toString())
        .put("items", 1)
        .put("crc32", crc.getValue())
        .set("stored", stored);
    return JSON.writeValueAsBytes(line.put("id", "a"));
  }

  /** Takes each item as far as the fields that a collection would store. */
  static List<PortableItem> readDump(byte[] content) {
    Dump dump = new Dump(Source.of("a.jsonl", content));
    ItemFields fields = new ItemFields(Manifest.empty(dump.kind()), Map.of());
    List<PortableItem> items = new ArrayList<>();
    dump.forEach(line -> items.add(line.item().get()));
    items.forEach(fields::of);
    if (dump.gap().isEmpty()) {
      dump.settings();
    }
    return items;
  }
}
