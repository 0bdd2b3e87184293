package io.kindred.embedders.zoo;

import io.kindred.embedders.kan.PykanFiles;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Writes one kind of {@link KanModels} as pykan's files: {@code model-00000_state} and so on. */
record KanZoo(
    String name, String description, Function<ZooSettings, IntFunction<KanMember>> members)
    implements Zoo {
  static List<Zoo> all() {
    return List.of(
        new KanZoo(
            "kan",
            "KANs that classify images, labelled with their label noise and accuracy",
            s ->
                KanModels.classifiers(
                    s.loadImages(KanModels.CLASSIFIER_SIDE), KanRecipe.CLASSIFIER, s.seed())),
        new KanZoo(
            "kan-inr",
            "KANs that each reproduce one image, labelled with its class",
            s ->
                KanModels.imageInrs(
                    s.loadImages(KanModels.INR_SIDE), KanRecipe.IMAGE_INR, s.seed())),
        new KanZoo(
            "kan-sine",
            "KANs that each reproduce one sine wave, labelled with its frequencies",
            s -> KanModels.sineInrs(KanRecipe.SINE_INR, s.seed())));
  }

  @Override
  public void build(ZooSettings settings) {
    ZooFolder folder = new ZooFolder(settings);
    IntFunction<KanMember> trainer = members.apply(settings);
    folder.write(
        "_state",
        (number, file) -> {
          KanMember member = trainer.apply(number);
          PykanFiles.write(file, member.kan(), member.cache());
          return member.labels();
        });
  }
}
