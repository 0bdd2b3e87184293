/** The HTTP interface: routes for collections, items and searches. */
package io.kindred.server;
