/**
 * The encoder {@code coed}, after "Improving Graph Neural Networks by Learning Continuous Edge
 * Directions": each edge has an angle that says how far it points one way or the other.
 */
package io.kindred.embedders.coed;
