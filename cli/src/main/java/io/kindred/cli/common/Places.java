package io.kindred.cli.common;

import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import picocli.CommandLine.TypeConversionException;

/** Tells a collection's folder from its URL in an OpenSearch cluster. */
public final class Places {
  private Places() {}

  public static boolean isUrl(String place) {
    return place.matches("(?is)https?://.*");
  }

  public static URI url(String place) {
    try {
      return new URI(place);
    } catch (URISyntaxException e) {
      throw new InvalidRequestException("the URL cannot be read: " + e.getReason());
    }
  }

  public static KindredCollection open(String place) {
    return isUrl(place) ? Internals.open(url(place)) : KindredCollection.open(Path.of(place));
  }

  /** Refuses a URL, which would otherwise name a folder called "http:". */
  public static Path path(String place) {
    if (isUrl(place)) {
      throw new TypeConversionException(
          "this needs a file or a folder; only commands that read a collection take its URL, and load puts one there");
    }
    return Path.of(place);
  }
}
