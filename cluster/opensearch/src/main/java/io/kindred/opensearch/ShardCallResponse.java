package io.kindred.opensearch;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.opensearch.action.support.broadcast.BroadcastShardResponse;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.index.shard.ShardId;

/** A shard's answer, or its refusal. */
final class ShardCallResponse extends BroadcastShardResponse {
  final byte[] answer;
  final @Nullable Refusal refusal;

  ShardCallResponse(ShardId shard, byte[] answer, @Nullable Refusal refusal) {
    super(shard);
    this.answer = answer;
    this.refusal = refusal;
  }

  ShardCallResponse(StreamInput in) throws IOException {
    super(in);
    answer = in.readByteArray();
    refusal = in.readOptionalWriteable(Refusal::read);
  }

  @Override
  public void writeTo(StreamOutput out) throws IOException {
    super.writeTo(out);
    out.writeByteArray(answer);
    out.writeOptionalWriteable(refusal);
  }
}
