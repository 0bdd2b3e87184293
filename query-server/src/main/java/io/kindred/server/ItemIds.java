package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.text.Values;
import java.net.URLDecoder;
import java.util.List;

/** Reads items' ids from a request. */
final class ItemIds {
  static final String ITEM = Routes.COLLECTION + "/items/<id>";

  /** The slashes before the id in {@link #ITEM}. */
  private static final int ID_SEGMENT = 5;

  private ItemIds() {}

  /** From the path as it was sent: the router would drop a last slash, and name another item. */
  static String inPath(Context context) {
    String encoded = context.req().getRequestURI().split("/", ID_SEGMENT + 1)[ID_SEGMENT];
    return URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8);
  }

  static List<String> inBody(JsonObject body, int most) {
    return body.requiredList("ids", most).stream().map(ItemIds::of).toList();
  }

  /** A number stands for the id that it was when its item was added. */
  static String of(JsonNode id) {
    if (!id.isTextual() && !id.isNumber()) {
      throw new InvalidRequestException("an id must be text or a number");
    }
    return id.isNumber() ? Values.canonicalNumber(id.asText()) : id.asText();
  }
}
