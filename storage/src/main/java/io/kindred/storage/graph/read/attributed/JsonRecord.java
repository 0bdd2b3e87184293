package io.kindred.storage.graph.read.attributed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import java.util.function.Supplier;

/** A JSON object that is not looked at yet. */
record JsonRecord(Supplier<JsonNode> json, JsonGraphs.Origin origin) implements PendingRecord {
  @Override
  public GraphRecord parse() {
    return JsonGraphs.pending(json.get(), origin).parse();
  }

  @Override
  public GraphRecord parseQuery() {
    return JsonGraphs.pending(json.get(), origin).parseQuery();
  }
}
