/**
 * The Java API: start at {@link io.kindred.index.KindredCollection}. Only the types marked {@link
 * io.kindred.storage.PublicApi} are public; the packages below this one are internal.
 */
package io.kindred.index;
