package io.kindred.index;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * An item that a search found.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface Hit {
  String id();

  /**
   * Lower is nearer: the difference in nodes for containment, the edit distance, an encoder's
   * distance, or for lineage one minus the similarity of the aligned weights.
   */
  double distance();

  /**
   * The similarity from 0 to 1, where the mode has one: in {@code TANIMOTO}, in {@code LINEAGE},
   * and in {@code SIMILAR} by a collection's default encoder.
   */
  OptionalDouble score();

  /** Whether an exact algorithm confirmed the hit and its distance. */
  boolean verified();

  /** The hit's node for each query node, or -1 for none; empty if nothing was matched. */
  List<Integer> mapping();

  /**
   * The name that the hit's file gave each node of the {@link #mapping}, or the empty string for
   * none. The list is empty if the hit's nodes have no names.
   */
  List<String> names();

  /**
   * The number of matches within the hit, if {@link SearchRequest.Builder#matches} asked for it.
   * Each distinct {@link #mapping} is a match, so benzene is in benzene 12 times.
   */
  OptionalLong matchCount();

  /** False where counting was cut short, so that {@link #matchCount} is only a lower bound. */
  boolean matchCountIsExact();

  /** As many distinct matches as were asked for, each in the form of {@link #mapping}. */
  List<List<Integer>> mappings();

  /** The {@link #names} of each of the {@link #mappings}; empty if the nodes have none. */
  List<List<String>> mappingNames();

  /** For edit distance, the steps from the query to the hit. */
  List<Edit> edits();

  /** For lineage, the verdict and its evidence. */
  Optional<Relation> relation();

  /** A molecule's isomeric SMILES: as it was given, or else written from its graph. */
  Optional<String> smiles();

  /** The user's metadata, with the encoders' predictions. */
  Metadata metadata();
}
