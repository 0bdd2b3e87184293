package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * The sizes of {@code batch} matrix products {@code [rows, depth] x [depth, columns]}.
 *
 * @param transpose the factor that is stored with its two axes swapped
 */
@PublicApi(Tier.ADVANCED)
public record Product(int batch, int rows, int depth, int columns, Transpose transpose) {
  /** Which factor is transposed. */
  public enum Transpose {
    NEITHER,
    LEFT,
    RIGHT
  }
}
