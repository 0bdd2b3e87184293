/**
 * The web page: its files, and the routes that only it needs. The page itself is in this package's
 * resources, as ES modules that start at {@code main.js}.
 */
package io.kindred.server.page;
