/**
 * What a model does, without labels or training: a wide sketch of a fine-tune's weights, of an
 * adapter's updates or of a network's outputs. Start at {@link
 * io.kindred.embedders.fingerprint.Fingerprints}; {@link
 * io.kindred.embedders.fingerprint.FamilyEncoder} hashes those of a large family.
 */
package io.kindred.embedders.fingerprint;
