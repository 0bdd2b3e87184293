package io.kindred.opensearch;

import java.io.IOException;
import java.util.Map;
import org.opensearch.action.support.broadcast.BroadcastShardRequest;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.index.shard.ShardId;
import org.opensearch.core.tasks.TaskId;
import org.opensearch.tasks.Task;

/** A call to one copy of a shard. */
final class ShardCallRequest extends BroadcastShardRequest {
  final TimedCall call;

  ShardCallRequest(ShardId shard, CallRequest request) {
    super(shard, request);
    call = request.call;
  }

  ShardCallRequest(StreamInput in) throws IOException {
    super(in);
    call = TimedCall.read(in);
  }

  @Override
  public void writeTo(StreamOutput out) throws IOException {
    super.writeTo(out);
    call.writeTo(out);
  }

  @Override
  public Task createTask(
      long id, String type, String action, TaskId parent, Map<String, String> headers) {
    return new CallTask(id, type, action, parent, headers);
  }
}
