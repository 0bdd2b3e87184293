/**
 * The HTTP interface. To add routes, write a {@link io.kindred.server.RouteGroup}, add its line to
 * {@link io.kindred.server.KindredServer}, and describe them in {@code openapi.json}.
 */
package io.kindred.server;
