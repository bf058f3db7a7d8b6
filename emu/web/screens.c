#include "emu/web/screens.h"

#include "emu/live/font.h"

enum { UNITS_PER_POINT = 10 };

/* The font's grid, with a unit to each point of the character's width, fills three fifths of that
 * width and leaves the rest as the space before the next character. */
static void write_mark(const ConsoleMark *mark, FILE *out) {
    Stroke strokes[FONT_MOST_STROKES];
    int count = mark->width == 0 ? 0 : font_strokes(mark->character, strokes);
    int left = mark->x * UNITS_PER_POINT;
    int bottom = mark->y * UNITS_PER_POINT;
    if (mark->width == 0) {
        fprintf(out, "M%d %dh%dv%dh-%dz", left, bottom, UNITS_PER_POINT, UNITS_PER_POINT,
                UNITS_PER_POINT);
    }
    for (int i = 0; i < count; i++) {
        const Stroke *stroke = &strokes[i];
        if (i == 0 || stroke->from_x != stroke[-1].to_x || stroke->from_y != stroke[-1].to_y) {
            fprintf(out, "M%d %d", left + stroke->from_x * mark->width,
                    bottom + stroke->from_y * mark->width);
        }
        fprintf(out, "L%d %d", left + stroke->to_x * mark->width,
                bottom + stroke->to_y * mark->width);
    }
}

void screen_write_path(const Console6612 *console, int screen, FILE *out) {
    const ConsolePicture *picture = &console->picture;
    for (const ConsoleMark *mark = picture->marks; mark < picture->marks + picture->count; mark++) {
        if (mark->screen == screen) {
            write_mark(mark, out);
        }
    }
}
