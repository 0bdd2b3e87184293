package io.kindred.embedders.retrieval;

import io.kindred.embedders.EncoderFile;

/**
 * The size of a graph network.
 *
 * @param width of a node's state
 * @param layers the rounds of message passing
 * @param dimension of a node's embedding, D
 */
public record NetworkShape(int width, int messageWidth, int layers, int dimension) {
  void write(EncoderFile.Builder file) {
    file.setting("width", width).setting("message-width", messageWidth);
    file.setting("layers", layers).setting("dimension", dimension);
  }

  static NetworkShape read(EncoderFile file) {
    return new NetworkShape(
        file.intSetting("width"),
        file.intSetting("message-width"),
        file.intSetting("layers"),
        file.intSetting("dimension"));
  }
}
