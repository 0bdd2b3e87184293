package io.kindred.opensearch;

import io.kindred.index.InvalidRequestException;
import io.kindred.storage.KindredException;
import java.io.IOException;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.common.io.stream.Writeable;
import org.opensearch.core.rest.RestStatus;
import org.opensearch.core.xcontent.XContentBuilder;
import org.opensearch.rest.BytesRestResponse;
import org.opensearch.rest.RestResponse;

/**
 * Why Kindred will not answer a call. Every copy of a shard would say the same, so it is no failure
 * of the shard.
 *
 * @param wrongRequest whether it was an {@link InvalidRequestException}
 */
record Refusal(String message, boolean wrongRequest) implements Writeable {
  static Refusal of(KindredException e) {
    return new Refusal(String.valueOf(e.getMessage()), e instanceof InvalidRequestException);
  }

  static Refusal read(StreamInput in) throws IOException {
    return new Refusal(in.readString(), in.readBoolean());
  }

  @Override
  public void writeTo(StreamOutput out) throws IOException {
    out.writeString(message);
    out.writeBoolean(wrongRequest);
  }

  RestResponse toRest(XContentBuilder json) throws IOException {
    json.startObject().field("refusal", message).field("wrong_request", wrongRequest).endObject();
    return new BytesRestResponse(RestStatus.BAD_REQUEST, json);
  }
}
