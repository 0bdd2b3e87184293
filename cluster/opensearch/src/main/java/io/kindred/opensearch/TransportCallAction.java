package io.kindred.opensearch;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.remote.Call;
import io.kindred.index.remote.IndexLayout;
import io.kindred.index.search.CollectionView;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.opensearch.action.ActionType;
import org.opensearch.action.support.ActionFilters;
import org.opensearch.action.support.ThreadedActionListener;
import org.opensearch.action.support.broadcast.TransportBroadcastAction;
import org.opensearch.cluster.ClusterState;
import org.opensearch.cluster.block.ClusterBlockException;
import org.opensearch.cluster.block.ClusterBlockLevel;
import org.opensearch.cluster.metadata.IndexNameExpressionResolver;
import org.opensearch.cluster.routing.GroupShardsIterator;
import org.opensearch.cluster.routing.ShardIterator;
import org.opensearch.cluster.routing.ShardRouting;
import org.opensearch.cluster.service.ClusterService;
import org.opensearch.common.inject.Inject;
import org.opensearch.core.action.ActionListener;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.index.shard.ShardId;
import org.opensearch.index.engine.Engine;
import org.opensearch.index.shard.IndexShard;
import org.opensearch.indices.IndicesService;
import org.opensearch.tasks.Task;
import org.opensearch.threadpool.ThreadPool;
import org.opensearch.transport.TransportService;

/**
 * Runs a {@link Call} on one copy of each shard. OpenSearch chooses the copy, and tries the next if
 * it fails.
 */
public final class TransportCallAction
    extends TransportBroadcastAction<
        CallRequest, CallResponse, ShardCallRequest, ShardCallResponse> {
  static final ActionType<CallResponse> TYPE =
      new ActionType<>("indices:data/read/kindred", CallResponse::new);

  private static final Logger LOG = LogManager.getLogger(TransportCallAction.class);

  private final IndicesService indices;

  @Inject
  public TransportCallAction(
      ClusterService cluster,
      TransportService transport,
      ActionFilters filters,
      IndexNameExpressionResolver resolver,
      IndicesService indices) {
    super(
        TYPE.name(),
        cluster,
        transport,
        filters,
        resolver,
        CallRequest::new,
        ShardCallRequest::new,
        KindredPlugin.THREAD_POOL);
    this.indices = indices;
  }

  /** The listener merges the answers, which is too much work for a network thread. */
  @Override
  protected void doExecute(Task task, CallRequest request, ActionListener<CallResponse> listener) {
    ThreadPool threads = transportService.getThreadPool();
    super.doExecute(
        task,
        request,
        new ThreadedActionListener<>(LOG, threads, ThreadPool.Names.GENERIC, listener, false));
  }

  @Override
  protected GroupShardsIterator<ShardIterator> shards(
      ClusterState state, CallRequest request, String[] concrete) {
    Map<String, Set<String>> routing =
        request.call.decode() instanceof Call.Fetch fetch
            ? Map.of(concrete[0], Set.of(IndexLayout.documentId(fetch.id())))
            : Map.of();
    return clusterService.operationRouting().searchShards(state, concrete, routing, null);
  }

  @Override
  protected ShardCallRequest newShardRequest(int shards, ShardRouting shard, CallRequest request) {
    return new ShardCallRequest(shard.shardId(), request);
  }

  @Override
  protected ShardCallResponse shardOperation(ShardCallRequest request, Task task)
      throws IOException {
    ShardId id = request.shardId();
    IndexShard shard = indices.indexServiceSafe(id.getIndex()).getShard(id.id());
    Deadline deadline = request.call.deadline().or(((CallTask) task)::isCancelled);
    try (Engine.Searcher searcher = shard.acquireSearcher("kindred")) {
      byte[] answer = Contained.run(() -> answer(request.call.decode(), shard, searcher, deadline));
      return new ShardCallResponse(id, answer, null);
    } catch (KindredException e) {
      return new ShardCallResponse(id, new byte[0], Refusal.of(e));
    }
  }

  private static <T> byte[] answer(
      Call<T> call, IndexShard shard, Engine.Searcher searcher, Deadline deadline)
      throws IOException {
    try (CollectionView view = HostedCollection.of(shard).view(shard, searcher)) {
      MessageWriter out = new MessageWriter();
      call.writeAnswer(call.answer(view, deadline), out);
      return out.toBytes();
    }
  }

  @Override
  protected ShardCallResponse readShardResponse(StreamInput in) throws IOException {
    return new ShardCallResponse(in);
  }

  @Override
  @SuppressWarnings("rawtypes") // The superclass declares it so.
  protected CallResponse newResponse(
      CallRequest request, AtomicReferenceArray outcomes, ClusterState state) {
    GroupShardsIterator<ShardIterator> asked =
        shards(state, request, indexNameExpressionResolver.concreteIndexNames(state, request));
    List<ShardCallResponse> answered = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (int i = 0; i < outcomes.length(); i++) {
      Object outcome = outcomes.get(i);
      if (outcome instanceof ShardCallResponse response) {
        answered.add(response);
      } else {
        String why = outcome instanceof Throwable e ? rootCause(e) : "no copy of it is available";
        missing.add("shard " + asked.get(i).shardId().id() + " did not answer: " + why);
      }
    }
    return new CallResponse(answered, missing);
  }

  private static String rootCause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause != null
        ? rootCause(cause)
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  @Override
  protected ClusterBlockException checkGlobalBlock(ClusterState state, CallRequest request) {
    return state.blocks().globalBlockedException(ClusterBlockLevel.READ);
  }

  @Override
  protected ClusterBlockException checkRequestBlock(
      ClusterState state, CallRequest request, String[] concrete) {
    return state.blocks().indicesBlockedException(ClusterBlockLevel.READ, concrete);
  }
}
