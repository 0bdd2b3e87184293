package io.kindred.embedders.inr2array;

import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.TransformerBlock;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/** A Transformer over the array of latents, whose first token goes through an MLP. */
final class LatentClassifier {
  /** The heads of each block, which must divide the width. */
  static final int HEADS = 4;

  private final Linear project;
  private final Parameter places;
  private final List<TransformerBlock> blocks = new ArrayList<>();
  private final LayerNorm norm;
  private final Mlp mlp;

  LatentClassifier(Parameters parameters, Inr2ArrayShape shape, int latents, int outputs) {
    int width = shape.headWidth();
    project = new Linear(parameters.scope("project"), shape.latent(), width);
    places = parameters.declare("places", Initializer.normal(0.02), latents, width);
    for (int i = 0; i < shape.headBlocks(); i++) {
      blocks.add(
          new TransformerBlock(
              parameters.scope("block" + i), TransformerBlock.Shape.of(width, HEADS)));
    }
    norm = new LayerNorm(parameters.scope("norm"), width);
    mlp = new Mlp(parameters.scope("mlp"), width, width, outputs);
  }

  /** From {@code [batch, latents * width]} to {@code [batch, outputs]}. */
  Tensor apply(Tensor embeddings) {
    int batch = embeddings.size(0);
    Tensor place = embeddings.tape().of(places);
    Tensor tokens = project.apply(embeddings.reshape(batch, place.size(0), -1)).add(place);
    for (TransformerBlock block : blocks) {
      tokens = block.apply(tokens, Attention.DENSE);
    }
    return mlp.apply(norm.apply(tokens.slice(1, 0, 1).reshape(batch, -1)));
  }
}
