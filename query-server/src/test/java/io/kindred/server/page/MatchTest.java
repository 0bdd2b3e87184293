package io.kindred.server.page;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.index.Mode;
import io.kindred.storage.graph.chem.Smiles;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MatchTest {
  private static Match match(String query, String hit, Mode mode, int... mapping) {
    Match match = new Match(Smiles.parse(query), Smiles.parse(hit));
    assertTrue(match.fits(mapping));
    match.mark(mode, mapping);
    return match;
  }

  @Test
  void aBondBetweenMatchedAtomsIsMarkedOnlyIfTheContainedGraphHasIt() {
    Match contains = match("CCC", "C1CC1", Mode.CONTAINS, 0, 1, 2);
    assertEquals(List.of(3, 2), List.of(contains.hit.nodes.size(), contains.hit.edges.size()));
    assertFalse(contains.query.hasMarks());

    Match inside = match("CCO", "OC", Mode.INSIDE, -1, 1, 0);
    assertEquals(Set.of(1, 2), inside.query.nodes.keySet());
    assertEquals(Map.of(1, Mark.MATCHED), inside.query.edges);
    assertFalse(inside.hit.hasMarks());
  }

  @Test
  void eachEditIsMarkedOnTheSideThatHasIt() {
    Match match = match("NCO", "C(=S)C", Mode.EDIT, -1, 0, 1);
    assertEquals(Map.of(0, Mark.REMOVED, 2, Mark.CHANGED), match.query.nodes);
    assertEquals(Map.of(0, Mark.REMOVED, 1, Mark.CHANGED), match.query.edges);
    assertEquals(Map.of(1, Mark.CHANGED, 2, Mark.ADDED), match.hit.nodes);
    assertEquals(Map.of(0, Mark.CHANGED, 1, Mark.ADDED), match.hit.edges);
  }

  @Test
  void aLargeGraphIsCutDownToAroundItsMarks() {
    Match match = match("CO", "C".repeat(400) + "O", Mode.CONTAINS, 399, 400);
    JsonNode picture = new ObjectMapper().valueToTree(GraphPicture.of(match.hit));
    assertEquals(GraphPicture.MOST_NODES, picture.get("nodes").size());
    assertEquals(401 - GraphPicture.MOST_NODES, picture.at("/nodes/0/id").asInt());
    assertEquals(GraphPicture.MOST_NODES - 1, picture.get("edges").size());
  }
}
