/** What an encoder is to the rest of Kindred. Each encoder has a package of its own below this. */
package io.kindred.embedders;
