package io.kindred.index.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.KindredException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Sends {@link Call}s to the shards of one index, through the plugin. Thread-safe. */
record Broadcaster(Endpoint endpoint, String index) {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(60);

  /** How long after a deadline the shards' last answers may take to arrive. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  /**
   * The merged answers of the shards that gave one.
   *
   * @param missing a sentence for each that did not
   */
  record Outcome<T>(T answer, List<String> missing) {}

  /** The answer of every shard, or a failure. */
  <T> T askAll(Call<T> call) {
    Outcome<T> outcome = ask(call);
    if (!outcome.missing().isEmpty()) {
      throw endpoint.unavailable("is not whole: " + String.join("; ", outcome.missing()));
    }
    return outcome.answer();
  }

  <T> Outcome<T> ask(Call<T> call) {
    return ask(call, Deadline.after(USUAL_TIMEOUT));
  }

  <T> Outcome<T> ask(Call<T> call, Deadline deadline) {
    MessageWriter message = new MessageWriter();
    call.write(message);
    String body =
        JsonText.of(
            Map.of(
                "call", Base64.getEncoder().encodeToString(message.toBytes()),
                "timeout_nanos", deadline.remaining().toNanos()));
    Optional<Endpoint.Reply> reply =
        endpoint.send("POST", index + "/_kindred", body, new Patience(deadline));
    if (reply.isEmpty()) {
      return new Outcome<>(call.merge(List.of()), List.of("OpenSearch did not answer in time"));
    }
    JsonNode json = accepted(reply.get());
    List<String> missing = new ArrayList<>();
    json.path("missing").forEach(sentence -> missing.add(sentence.asText()));
    byte[] answer = Base64.getDecoder().decode(json.path("answer").asText());
    return new Outcome<>(MessageReader.read(answer, call::readAnswer), missing);
  }

  private JsonNode accepted(Endpoint.Reply reply) {
    JsonNode json = reply.body();
    if (json.has("refusal")) {
      String refusal = json.get("refusal").asText();
      throw json.path("wrong_request").asBoolean()
          ? new InvalidRequestException(refusal)
          : new KindredException(refusal);
    } else if (reply.status() == 404) {
      throw endpoint.unavailable("was replaced or deleted meanwhile; try again");
    } else if (!reply.isOk()) {
      throw endpoint.failure(reply);
    }
    return json;
  }

  /** Runs out a little after a deadline. */
  private static final class Patience implements BooleanSupplier {
    private final Deadline deadline;
    private @Nullable Deadline grace;

    Patience(Deadline deadline) {
      this.deadline = deadline;
    }

    @Override
    public boolean getAsBoolean() {
      if (grace == null && deadline.hasPassed()) {
        grace = Deadline.after(GRACE);
      }
      return grace != null && grace.hasPassed();
    }
  }
}
