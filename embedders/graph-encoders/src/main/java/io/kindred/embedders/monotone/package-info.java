/**
 * The monotone encoder: a trained network whose sorted coordinates can only grow when a graph
 * grows, and so screen containment without losing a hit. Training sharpens the screen; a badly
 * trained one is slower, never wrong.
 */
package io.kindred.embedders.monotone;
