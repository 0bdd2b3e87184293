package io.kindred.index.train;

import io.kindred.embedders.EncoderType;
import io.kindred.embedders.LabelledModel;
import io.kindred.index.Kind;
import java.io.IOException;
import java.util.List;

/** What an encoder learns from: a user's files, or the items of a collection. */
interface TrainingItems {
  Kind kind();

  /** Offers the same graphs each time. */
  TrainingGraphs graphs();

  /** The models that can be opened, each with its labels; at least one. */
  List<LabelledModel> models(EncoderType type) throws IOException;
}
