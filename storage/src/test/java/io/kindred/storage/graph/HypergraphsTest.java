package io.kindred.storage.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HypergraphsTest {
  private static GraphRecord read(String hyperedges) throws IOException {
    String json = "{'nodes':['a','b','c'],'hyperedges':" + hyperedges + "}";
    return JsonGraphs.read(new ObjectMapper().readTree(json.replace('\'', '"')), "here");
  }

  @Test
  void eachHyperedgeBecomesANodeJoinedToItsMembers() throws IOException {
    GraphRecord record = read("[['a','b','c'],{'label':'pair','nodes':['c','a']}]");

    assertEquals(
        "[, , , hyperedge, hyperedge:pair] {0-3 0-4 1-3 2-3 2-4}", record.graph().toString());
    assertEquals(Metadata.EMPTY, record.metadata());
    assertTrue(Hypergraphs.isHyperedge(record.graph(), 4));
    assertFalse(Hypergraphs.isHyperedge(record.graph(), 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "[['a','z']]|which is not declared",
        "['a']|must be a list of nodes",
        "{'e':['a']}|must be a list"
      })
  void aMalformedHyperedgeIsRefused(String hyperedges, String cause) {
    assertTrue(assertThrows(InputException.class, () -> read(hyperedges)).reason().contains(cause));
  }
}
