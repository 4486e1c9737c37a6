/** Load buffering, as a user meets it. */
package example.buffering;
