/** The search pipeline: each mode takes candidates from the index, then ranks or verifies them. */
package io.kindred.index.search;
