/**
 * A collection as JSON Lines, an item a line, in the order of their ids. A dump holds nothing of
 * Lucene's, so it outlives any version of that.
 *
 * <pre>
 * {"kindred":{"dump":1,"kind":"graphs","items":2},"id":"a","smiles":"CCO","metadata":{...}}
 * {"id":"b","nodes":[...],"edges":[...],"metadata":{...},"kindred":{"manifest":{...},"encoders":{...}}}
 * </pre>
 *
 * <p>The field {@code kindred} has what is not for people: on the first line the version, on the
 * last the collection's settings and encoder files, and on any line the stored forms that its other
 * fields cannot stand for, such as a model's sketch. Bytes are in Base64.
 */
package io.kindred.index.dump;
