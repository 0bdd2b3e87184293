package io.kindred.opensearch;

import java.util.Map;
import org.opensearch.core.tasks.TaskId;
import org.opensearch.tasks.CancellableTask;

/** A call at work, which stops when its client goes away. */
final class CallTask extends CancellableTask {
  CallTask(long id, String type, String action, TaskId parent, Map<String, String> headers) {
    super(id, type, action, "", parent, headers);
  }

  @Override
  public boolean shouldCancelChildrenOnCancellation() {
    return true;
  }
}
