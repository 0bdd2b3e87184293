/** One of each thing that a jar can add to Kindred, but for a back end. */
package example.plugin;
