package io.kindred.opensearch;

import io.kindred.index.remote.Call;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.opensearch.action.support.broadcast.BroadcastResponse;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.rest.RestStatus;
import org.opensearch.core.xcontent.XContentBuilder;
import org.opensearch.rest.BytesRestResponse;
import org.opensearch.rest.RestResponse;

/** What the shards said to a call, and a sentence for each that said nothing. */
final class CallResponse extends BroadcastResponse {
  private final List<ShardCallResponse> answered;
  private final List<String> missing;

  CallResponse(List<ShardCallResponse> answered, List<String> missing) {
    super(answered.size() + missing.size(), answered.size(), missing.size(), List.of());
    this.answered = answered;
    this.missing = missing;
  }

  CallResponse(StreamInput in) throws IOException {
    super(in);
    answered = in.readList(ShardCallResponse::new);
    missing = in.readStringList();
  }

  @Override
  public void writeTo(StreamOutput out) throws IOException {
    super.writeTo(out);
    out.writeList(answered);
    out.writeStringCollection(missing);
  }

  /** Merges the answers. */
  <T> RestResponse toRest(Call<T> call, XContentBuilder json) throws IOException {
    List<T> answers = new ArrayList<>();
    for (ShardCallResponse shard : answered) {
      if (shard.refusal != null) {
        return shard.refusal.toRest(json);
      }
      answers.add(MessageReader.read(shard.answer, call::readAnswer));
    }
    MessageWriter merged = new MessageWriter();
    call.writeAnswer(call.merge(answers), merged);
    json.startObject().field("answer", merged.toBytes()).field("missing", missing).endObject();
    return new BytesRestResponse(RestStatus.OK, json);
  }
}
