/**
 * Writes float models in the layouts of the quantising libraries, for experiments and tests. Values
 * are rounded to the nearest level, without the calibration that GPTQ and AWQ add.
 */
package io.kindred.storage.checkpoint.quantise;
