/** Threads and deadlines, which searches, writes and training share. */
package io.kindred.index.concurrent;
