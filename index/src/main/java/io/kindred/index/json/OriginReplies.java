package io.kindred.index.json;

import io.kindred.index.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON form of an {@link Origin}. */
public final class OriginReplies {
  private OriginReplies() {}

  public static Map<String, @Nullable Object> origin(Origin origin) {
    Map<String, @Nullable Object> reply = JsonText.object("parents", relatives(origin.parents()));
    reply.put("descendants", relatives(origin.descendants()));
    reply.put("identical", origin.identical());
    reply.put("fits", origin.fits());
    reply.put("statedBases", origin.statedBases().stream().map(OriginReplies::claim).toList());
    reply.put("complete", origin.complete());
    if (!origin.warnings().isEmpty()) {
      reply.put("warnings", origin.warnings());
    }
    return reply;
  }

  private static List<Object> relatives(List<Origin.Relative> relatives) {
    List<Object> replies = new ArrayList<>();
    for (Origin.Relative relative : relatives) {
      Map<String, @Nullable Object> reply =
          JsonText.object("id", relative.id(), "share", relative.share());
      reply.put("directed", relative.directed());
      reply.put("evidence", relative.evidence());
      replies.add(reply);
    }
    return replies;
  }

  private static Object claim(Origin.Claim claim) {
    Map<String, @Nullable Object> reply = JsonText.object("name", claim.name());
    claim.id().ifPresent(id -> reply.put("id", id));
    reply.put("status", claim.status());
    reply.put("evidence", claim.evidence());
    return reply;
  }
}
