package io.kindred.embedders.zoo;

/** Writes {@link FineTunes}. */
final class FineTuneZoo implements Zoo {
  @Override
  public String name() {
    return "fine-tunes";
  }

  @Override
  public String description() {
    return "fine-tunes of one image classifier, labelled with their classes and accuracy";
  }

  @Override
  public void build(ZooSettings settings) {
    ZooFolder folder = new ZooFolder(settings);
    folder.write(new FineTunes(settings.loadImages(FineTunes.SIDE), settings.seed())::member);
  }
}
