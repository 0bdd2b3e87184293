package io.kindred.embedders.kan;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The functions from one layer of neurons to the next, and the neurons they feed. Edge {@code (i,
 * j)} reads input {@code i} and adds to sum {@code j}; the neurons take the sums in order.
 * Immutable.
 */
public final class KanLayer {
  /** Makes the edge from an input to a sum. */
  @FunctionalInterface
  public interface Edges {
    Edge between(int input, int sum);
  }

  private final BaseFunction base;
  private final List<SplineBasis> bases;
  private final List<Neuron> neurons;
  private final int[] firstSums;
  private final Edge[][] edges;

  /** Takes one basis per input, all of one size and degree. */
  public KanLayer(BaseFunction base, List<SplineBasis> bases, List<Neuron> neurons, Edges edges) {
    if (bases.isEmpty() || neurons.isEmpty()) {
      throw new IllegalArgumentException("a layer needs an input and a neuron");
    }
    this.base = base;
    this.bases = List.copyOf(bases);
    this.neurons = List.copyOf(neurons);
    firstSums = new int[neurons.size() + 1];
    for (int n = 0; n < neurons.size(); n++) {
      firstSums[n + 1] = firstSums[n] + neurons.get(n).arity();
    }
    this.edges = new Edge[bases.size()][sums()];
    SplineBasis first = bases.get(0);
    for (int i = 0; i < bases.size(); i++) {
      boolean fits = bases.get(i).size() == first.size() && bases.get(i).degree() == first.degree();
      for (int j = 0; j < sums(); j++) {
        this.edges[i][j] = edges.between(i, j);
        if (!fits || this.edges[i][j].coefficients().length != first.size()) {
          throw new IllegalArgumentException("edge " + i + ", " + j + " is on another grid size");
        }
      }
    }
  }

  public BaseFunction base() {
    return base;
  }

  public List<SplineBasis> bases() {
    return bases;
  }

  public List<Neuron> neurons() {
    return neurons;
  }

  public int inputs() {
    return bases.size();
  }

  /** The number of sums: one for each neuron, unless some multiply. */
  public int sums() {
    return firstSums[firstSums.length - 1];
  }

  /** The sums that a neuron takes. */
  public IntStream sumsOf(int neuron) {
    return IntStream.range(firstSums[neuron], firstSums[neuron + 1]);
  }

  public Edge edge(int input, int sum) {
    return edges[input][sum];
  }

  /** The values {@code [point][sum]} of the edges that leave one input. */
  public double[][] edgeValues(int input, double[] points) {
    SplineBasis.Active splines = new SplineBasis.Active(bases.get(0).degree());
    double[][] values = new double[points.length][sums()];
    for (int p = 0; p < points.length; p++) {
      addEdges(input, points[p], splines, values[p]);
    }
    return values;
  }

  /** The sums {@code [row][sum]} for rows of inputs. */
  public double[][] sum(double[][] rows) {
    SplineBasis.Active splines = new SplineBasis.Active(bases.get(0).degree());
    double[][] sums = new double[rows.length][sums()];
    for (int r = 0; r < rows.length; r++) {
      if (rows[r].length != inputs()) {
        throw new IllegalArgumentException(rows[r].length + " values for " + inputs() + " inputs");
      }
      for (int i = 0; i < inputs(); i++) {
        addEdges(i, rows[r][i], splines, sums[r]);
      }
    }
    return sums;
  }

  private void addEdges(int input, double x, SplineBasis.Active splines, double[] sums) {
    bases.get(input).evaluate(x, splines);
    double baseValue = base.at(x);
    for (int j = 0; j < sums.length; j++) {
      sums[j] += edges[input][j].at(x, baseValue, splines);
    }
  }

  /** The neurons' values for rows of sums. */
  public double[][] fire(double[][] sums) {
    double[][] outputs = new double[sums.length][neurons.size()];
    for (int n = 0; n < neurons.size(); n++) {
      Neuron neuron = neurons.get(n);
      for (int r = 0; r < sums.length; r++) {
        double product = 1;
        for (int s = 0; s < neuron.arity(); s++) {
          product *= neuron.sums().get(s).at(sums[r][firstSums[n] + s]);
        }
        outputs[r][n] = neuron.output().at(product);
      }
    }
    return outputs;
  }

  public double[][] apply(double[][] rows) {
    return fire(sum(rows));
  }

  public KanLayer withEdges(Edges replacements) {
    return new KanLayer(base, bases, neurons, replacements);
  }

  /** The layer with only these inputs, in this order. */
  public KanLayer selectInputs(int[] kept) {
    List<SplineBasis> keptBases = Arrays.stream(kept).mapToObj(bases::get).toList();
    return new KanLayer(base, keptBases, neurons, (i, j) -> edges[kept[i]][j]);
  }

  /** The layer with only these neurons, in this order. */
  public KanLayer selectNeurons(int[] kept) {
    int[] keptSums = Arrays.stream(kept).flatMap(this::sumsOf).toArray();
    List<Neuron> keptNeurons = Arrays.stream(kept).mapToObj(neurons::get).toList();
    return new KanLayer(base, bases, keptNeurons, (i, j) -> edges[i][keptSums[j]]);
  }
}
