package io.kindred.server;

/** What a route needs, and what a key grants. Each includes those before it. */
enum Access {
  OPEN,
  READ,
  WRITE
}
