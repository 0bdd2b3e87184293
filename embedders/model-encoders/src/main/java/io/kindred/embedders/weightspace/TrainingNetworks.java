package io.kindred.embedders.weightspace;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkDescription;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Reads the user's models for training, and says what it assumed and what it left out. */
final class TrainingNetworks {
  private TrainingNetworks() {}

  /**
   * The networks that can be run, that the type supports, and that are laid out as most are.
   *
   * @throws InputException the first refusal, if there are none
   */
  static List<LabelledNetwork> read(
      WeightSpaceEncoderType type,
      List<LabelledModel> models,
      TrainingSettings settings,
      Consumer<String> warnings) {
    NetworkDescription description = NetworkDescription.of(settings.options());
    List<LabelledNetwork> networks = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    for (LabelledModel model : models) {
      try (Checkpoint checkpoint = model.opener().get()) {
        NeuralNetwork network = Networks.recover(checkpoint, description);
        type.requireSupported(network);
        networks.add(new LabelledNetwork(network, model.labels()));
      } catch (InputException refusal) {
        refusals.add(refusal);
      }
      settings
          .progress()
          .update("reading networks", (long) networks.size() + refusals.size(), models.size());
    }
    if (networks.isEmpty() && !refusals.isEmpty()) {
      throw refusals.get(0);
    }
    keepCommonestLayout(type, networks, refusals);
    refusals.forEach(refusal -> warnings.accept("skipped " + refusal.getMessage()));
    networks.stream()
        .map(LabelledNetwork::network)
        .filter(network -> !network.assumptions().isEmpty())
        .collect(
            Collectors.groupingBy(
                NeuralNetwork::assumptions, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (assumed, alike) ->
                warnings.accept(
                    "assumed for %d of the models, such as %s: %s; settle it with network.json or --set network.*"
                        .formatted(
                            alike.size(), alike.get(0).source(), String.join("; ", assumed))));
    return networks;
  }

  private static void keepCommonestLayout(
      WeightSpaceEncoderType type, List<LabelledNetwork> networks, List<InputException> refusals) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    networks.forEach(each -> counts.merge(type.layoutOf(each.network()), 1, Integer::sum));
    if (counts.size() <= 1) {
      return;
    }
    String commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    for (var each = networks.iterator(); each.hasNext(); ) {
      NeuralNetwork network = each.next().network();
      String layout = type.layoutOf(network);
      if (!layout.equals(commonest)) {
        each.remove();
        refusals.add(
            new InputException(
                network.source(),
                "it has %s, and most have %s; ng-gnn takes mixed architectures"
                    .formatted(layout, commonest)));
      }
    }
  }
}
