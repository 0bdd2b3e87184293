package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds on the command line for every registered model encoder. */
class ModelEncodersTest {
  private static final String TRAIN =
      "train @zoo --steps 2 --backend simd --out @e.kenc --encoder ";
  private static final String LABELS = " --labels @zoo/labels.csv";
  private static final String TINY_INRS =
      "zoo inr --out @zoo --count 8 --set side=6 --set width=5 --set steps=10";

  @TempDir Path folder;

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  static Stream<String> encoders() {
    return Encoders.all().stream()
        .filter(ModelEncoderType.class::isInstance)
        .map(EncoderType::name);
  }

  @ParameterizedTest
  @MethodSource("encoders")
  void itTrainsIndexesAndSearches(String encoder) throws IOException {
    run(switch (encoder) {
          case "ws-kan" -> "zoo kan-sine --out @zoo --count 8";
          case "mvprobe" -> "zoo fine-tunes --out @zoo --count 8";
          default -> TINY_INRS;
        })
        .lines();
    run(TRAIN + encoder + LABELS).lines();
    String model = Files.readAllLines(folder.resolve("zoo/labels.csv")).get(3).split(",", 2)[0];
    Path recurrent = folder.resolve("recurrent.safetensors");
    Weights values = Weights.generate(Math::sin, 64, 16);
    SafetensorsWriter.write(
        recurrent,
        List.of(new ArrayTensor("lstm.weight_hh_l0", new long[] {64, 16}, values.toFloats())),
        Map.of());

    JsonNode indexed =
        run("index @c @zoo @recurrent.safetensors --encoder @e.kenc --backend nd4j --json").json();
    assertEquals(9, indexed.get("added").asInt());
    assertTrue(
        indexed
            .get("warnings")
            .toString()
            .contains("recurrent.safetensors is stored, but the encoder 'e' cannot take it"));
    assertEquals(
        "identical",
        run("search @c @recurrent.safetensors --json").json().at("/hits/0/verdict").asText());

    JsonNode hits =
        run("search @c @zoo/" + model + " --mode similar --all --json").json().get("hits");
    assertEquals(8, hits.size());
    assertEquals(model, hits.at("/0/id").asText());
    assertTrue(hits.at("/0/metadata").toString().contains("predicted."), hits.toString());
  }

  @Test
  void aModelOfAnotherDepthIsSkippedByName() throws IOException {
    run(TINY_INRS).lines();
    Path odd = folder.resolve("zoo/model-00001.safetensors");
    NeuralNetwork shallow = NetworkBuilder.mlp(new Random(1), Activation.TANH, 2, 4, 1);
    SafetensorsWriter.write(odd, NetworkCheckpoints.tensors(shallow), Map.of());
    Reply trained = run(TRAIN + "nft --json" + LABELS);
    assertEquals(7, trained.json().at("/provenance/data.count").asInt());
    assertTrue(
        trained.err().contains(odd + ": it has 2 inputs, 1 outputs and 2 layers"), trained.err());
  }

  @Test
  void onlyALabelFreeEncoderTrainsWithoutLabels() throws IOException {
    run(TINY_INRS).lines();
    assertTrue(run(TRAIN + "nft").err().contains("needs --labels"));
    assertTrue(run(TRAIN + "inr2array --task edit").err().contains("--task"));
    assertTrue(run(TRAIN + "inr2array --json").json().get("provenance").has("validation.loss"));
    run("index @c @zoo --encoder @e.kenc").lines();
    assertEquals(
        8,
        run("search @c --id model-00001.safetensors --mode similar --all --json")
            .json()
            .get("hits")
            .size());
  }

  @Test
  void whatWasAssumedOrLeftOutIsSaidAndOptionsTravelWithTheEncoder() throws IOException {
    Path zoo = Files.createDirectories(folder.resolve("zoo"));
    StringBuilder labels = new StringBuilder("id,score\n");
    Random random = new Random(1);
    for (int i = 0; i < 6; i++) {
      NeuralNetwork network =
          NetworkBuilder.mlp(random, Activation.TANH, 2, 4, i == 0 ? 60_000 : 4, 1);
      SafetensorsWriter.write(
          zoo.resolve(i + ".safetensors"), NetworkCheckpoints.tensors(network), Map.of());
      labels.append(i).append(".safetensors,").append(i).append('\n');
    }
    Files.writeString(zoo.resolve("labels.csv"), labels);
    JsonNode facts = run("inspect @zoo/1.safetensors --json").json();
    assertEquals("dense relu dense relu dense", facts.get("layers").asText());
    assertTrue(facts.get("assumed").asText().contains("relu between layers"));

    String trained = run(TRAIN + "nft --set network.activation=tanh" + LABELS).err();
    assertTrue(
        trained.contains("skipped " + zoo.resolve("0.safetensors"))
            && trained.contains("assumed for 5 of the models"),
        trained);

    List<String> assumed =
        run("index @c @zoo --encoder @e.kenc --json")
            .json()
            .get("warnings")
            .valueStream()
            .map(JsonNode::asText)
            .filter(line -> line.contains("assumed"))
            .toList();
    assertEquals(
        List.of(
            "the encoder 'e' assumed, where a model's file does not say: each layer feeds only the next, in the order stored; no activation after the last layer"),
        assumed);
  }

  @Test
  void aZooRefusesAnOptionThatItLacks() {
    assertTrue(run("zoo inr --out @zoo --set widht=3").err().contains("has no option 'widht'"));
    assertTrue(run("zoo inr --out @zoo --set side=1").err().contains("from 2 to 64"));
  }
}
