package io.kindred.opensearch;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.remote.Call;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.opensearch.client.node.NodeClient;
import org.opensearch.core.xcontent.XContentParser;
import org.opensearch.rest.BaseRestHandler;
import org.opensearch.rest.RestRequest;
import org.opensearch.rest.RestResponse;
import org.opensearch.rest.action.RestCancellableNodeClient;
import org.opensearch.rest.action.RestResponseListener;

/**
 * {@code POST /INDEX/_kindred} with {@code call}, a {@link Call}'s message in Base64, and {@code
 * timeout_nanos}. The reply has the merged {@code answer} and the {@code missing} shards, or a
 * {@code refusal}.
 */
final class RestCallAction extends BaseRestHandler {
  @Override
  public String getName() {
    return "kindred_call";
  }

  @Override
  public List<Route> routes() {
    return List.of(new Route(RestRequest.Method.POST, "/{index}/_kindred"));
  }

  @Override
  protected RestChannelConsumer prepareRequest(RestRequest request, NodeClient client)
      throws IOException {
    String index = request.param("index");
    TimedCall timed = parse(request);
    Call<?> call;
    try {
      call = timed.decode();
    } catch (KindredException e) {
      return channel -> channel.sendResponse(Refusal.of(e).toRest(channel.newBuilder()));
    }
    return channel ->
        new RestCancellableNodeClient(client, request.getHttpChannel())
            .execute(
                TransportCallAction.TYPE,
                new CallRequest(index, timed),
                new RestResponseListener<>(channel) {
                  @Override
                  public RestResponse buildResponse(CallResponse response) throws IOException {
                    return Contained.run(() -> response.toRest(call, channel.newBuilder()));
                  }
                });
  }

  private static TimedCall parse(RestRequest request) throws IOException {
    try (XContentParser parser = request.contentParser()) {
      Map<String, Object> body = parser.map();
      if (body.get("call") instanceof String call
          && body.get("timeout_nanos") instanceof Number nanos) {
        return new TimedCall(
            Base64.getDecoder().decode(call), Deadline.after(Duration.ofNanos(nanos.longValue())));
      }
      throw new IllegalArgumentException("this route serves Kindred's client; use kindred search");
    }
  }
}
