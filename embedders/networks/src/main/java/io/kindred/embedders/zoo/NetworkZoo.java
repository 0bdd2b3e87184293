package io.kindred.embedders.zoo;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Writes networks as safetensors files that describe themselves. */
record NetworkZoo(
    String name,
    String description,
    List<EncoderOption<?>> options,
    Function<ZooSettings, IntFunction<LabelledNetwork>> members)
    implements Zoo {
  static List<Zoo> all() {
    return List.of(
        new NetworkZoo(
            "inr",
            "sine networks that each draw one image, labelled with its class",
            InrRecipe.OPTIONS,
            NetworkZoo::inrs),
        new NetworkZoo(
            "classifiers",
            "MLPs and CNNs of mixed architecture, labelled with their accuracy",
            ClassifierRecipe.OPTIONS,
            NetworkZoo::classifiers));
  }

  private static IntFunction<LabelledNetwork> inrs(ZooSettings settings) {
    InrRecipe recipe = InrRecipe.of(settings);
    return new InrModels(settings.loadImages(recipe.side()), recipe, settings.seed())::member;
  }

  private static IntFunction<LabelledNetwork> classifiers(ZooSettings settings) {
    ClassifierRecipe recipe = ClassifierRecipe.of(settings);
    return new ClassifierModels(settings.loadImages(recipe.side()), recipe, settings.seed())
        ::member;
  }

  @Override
  public void build(ZooSettings settings) {
    ZooFolder folder = new ZooFolder(settings);
    IntFunction<LabelledNetwork> trainer = members.apply(settings);
    folder.write(
        ".safetensors",
        (number, file) -> {
          LabelledNetwork member = trainer.apply(number);
          NetworkCheckpoints.write(member.network(), file);
          return member.labels();
        });
  }
}
