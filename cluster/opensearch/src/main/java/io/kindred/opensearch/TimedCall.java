package io.kindred.opensearch;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.remote.Call;
import io.kindred.index.store.MessageReader;
import java.io.IOException;
import java.time.Duration;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.common.io.stream.Writeable;

/** A {@link Call}'s message, with a deadline that runs on through queues and from node to node. */
record TimedCall(byte[] message, Deadline deadline) implements Writeable {
  static TimedCall read(StreamInput in) throws IOException {
    return new TimedCall(in.readByteArray(), Deadline.after(Duration.ofNanos(in.readLong())));
  }

  @Override
  public void writeTo(StreamOutput out) throws IOException {
    out.writeByteArray(message);
    out.writeLong(deadline.remaining().toNanos());
  }

  Call<?> decode() {
    return MessageReader.read(message, Call::read);
  }
}
