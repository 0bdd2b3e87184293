/**
 * Seeded builders of really trained models, written as ordinary files with a table of labels. To
 * add one, implement {@link io.kindred.embedders.zoo.Zoo} and add a line to {@link
 * io.kindred.embedders.zoo.Zoos}.
 */
package io.kindred.embedders.zoo;
