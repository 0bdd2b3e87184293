/** The demo. */
package io.kindred.cli.demo;
