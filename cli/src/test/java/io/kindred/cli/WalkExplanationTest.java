package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WalkExplanationTest {
  @TempDir Path folder;

  private void store(String name) throws IOException {
    List<Graph> graphs = List.of(Smiles.parse("CCO"), Smiles.parse("CC(=O)N"));
    TrainingSettings untrained = TrainingSettings.seeded(1).withSteps(0);
    Encoder<Graph> encoder =
        ((GraphEncoderType) Encoders.named(name))
            .train(graphs, ExactRelevance.containment(), untrained);
    Files.write(folder.resolve(name), encoder.toBytes());
  }

  @Test
  void eachEdgeIsShownOnceBesideItsPartner() throws IOException {
    store("aware");
    JsonNode walks = Reply.of(folder, "compare CCO OCCN --walks @aware --json").json().get("walks");
    Map<String, String> partners = new TreeMap<>();
    double weights = 0;
    for (JsonNode pair : walks) {
      partners.put(pair.at("/b/labels").asText(), pair.at("/a/labels").asText());
      weights += pair.at("/a/weight").asDouble() + pair.at("/b/weight").asDouble();
    }
    assertEquals(Map.of("O-1-C", "C-1-O", "C-1-C", "C-1-C", "C-1-N", ""), partners);
    assertEquals(7, weights, 0.01, "one for each atom");
    assertTrue(Reply.of(folder, "compare CO CO --walks @aware").out().contains("C-1-O   2 *"));
  }

  @Test
  void anotherEncoderIsRefusedByName() throws IOException {
    store("gcn");
    Reply reply = Reply.of(folder, "compare CCO CCN --walks @gcn");
    assertNotEquals(0, reply.exit());
    assertTrue(reply.err().contains("gcn: it is a gcn encoder, and only aware has"), reply.err());
  }
}
