/** What the commands share: arguments, the console and tables. */
package io.kindred.cli.common;
