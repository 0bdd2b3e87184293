package io.kindred.opensearch;

import java.io.IOException;
import java.util.Map;
import org.opensearch.action.support.IndicesOptions;
import org.opensearch.action.support.broadcast.BroadcastRequest;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.tasks.TaskId;
import org.opensearch.tasks.Task;

/** A call to the shards of one index. */
final class CallRequest extends BroadcastRequest<CallRequest> {
  final TimedCall call;

  CallRequest(String index, TimedCall call) {
    super(new String[] {index}, IndicesOptions.strictSingleIndexNoExpandForbidClosed());
    this.call = call;
  }

  CallRequest(StreamInput in) throws IOException {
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
