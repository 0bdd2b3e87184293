/** What every module shares: errors, metadata, progress and the mark of the public API. */
package io.kindred.storage;
