package io.kindred.opensearch;

import io.kindred.hashing.VectorModule;
import io.kindred.index.remote.IndexLayout;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.opensearch.action.ActionRequest;
import org.opensearch.cluster.metadata.IndexNameExpressionResolver;
import org.opensearch.cluster.node.DiscoveryNodes;
import org.opensearch.common.settings.ClusterSettings;
import org.opensearch.common.settings.IndexScopedSettings;
import org.opensearch.common.settings.Setting;
import org.opensearch.common.settings.Setting.Property;
import org.opensearch.common.settings.Settings;
import org.opensearch.common.settings.SettingsFilter;
import org.opensearch.common.util.concurrent.OpenSearchExecutors;
import org.opensearch.core.action.ActionResponse;
import org.opensearch.index.mapper.Mapper;
import org.opensearch.plugins.ActionPlugin;
import org.opensearch.plugins.MapperPlugin;
import org.opensearch.plugins.Plugin;
import org.opensearch.rest.RestController;
import org.opensearch.rest.RestHandler;
import org.opensearch.threadpool.ExecutorBuilder;
import org.opensearch.threadpool.FixedExecutorBuilder;

/** Registers the index settings, the mapper, the action and its threads. */
public final class KindredPlugin extends Plugin implements MapperPlugin, ActionPlugin {
  /** Verification can take long, and must not hold up the cluster's other searches. */
  static final String THREAD_POOL = "kindred";

  private static final int QUEUE_SIZE = 1000;

  public KindredPlugin() {
    // The Vector API is used where the node starts with it; a plugin may not load modules.
    VectorModule.decline();
  }

  @Override
  public List<Setting<?>> getSettings() {
    return List.of(
        Setting.groupSetting(IndexLayout.MANIFEST, Property.IndexScope, Property.Final),
        Setting.longSetting(IndexLayout.ITEMS, 0, 0, Property.IndexScope, Property.Dynamic),
        Setting.listSetting(
            IndexLayout.NAMES,
            List.of(),
            Function.identity(),
            Property.IndexScope,
            Property.Dynamic));
  }

  @Override
  public Map<String, Mapper.TypeParser> getMappers() {
    return Map.of(IndexLayout.ITEM_TYPE, ItemMapper.parser());
  }

  @Override
  public List<ExecutorBuilder<?>> getExecutorBuilders(Settings settings) {
    int threads = OpenSearchExecutors.allocatedProcessors(settings);
    return List.of(
        new FixedExecutorBuilder(
            settings, THREAD_POOL, threads, QUEUE_SIZE, "thread_pool." + THREAD_POOL));
  }

  @Override
  public List<ActionHandler<? extends ActionRequest, ? extends ActionResponse>> getActions() {
    return List.of(new ActionHandler<>(TransportCallAction.TYPE, TransportCallAction.class));
  }

  @Override
  public List<RestHandler> getRestHandlers(
      Settings settings,
      RestController controller,
      ClusterSettings clusterSettings,
      IndexScopedSettings indexSettings,
      SettingsFilter filter,
      IndexNameExpressionResolver resolver,
      Supplier<DiscoveryNodes> nodes) {
    return List.of(new RestCallAction());
  }
}
