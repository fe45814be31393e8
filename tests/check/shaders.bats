#!/usr/bin/env bats
# A mistake in a shader, or in what it is given, is told in numbers and led to its line.

load ../support/helpers

# variant STAGE [FILE SED_SCRIPT]...: builds ./mutant with those files of src/ or shaders/ edited.
variant() {
    local stage shader changed=(pipeline.c)
    stage=$(cd "$ROOT/stages" && printf '%s' "$(printf '%02d' "$1")"_*)
    [ -d "$BATS_FILE_TMPDIR/$stage" ] || lib copy_sources "$stage" "$BATS_FILE_TMPDIR/$stage"
    rm -rf src shaders
    cp -R "$BATS_FILE_TMPDIR/$stage"/{src,shaders} .
    for ((i = 2; i < $#; i += 2)); do
        case ${!i} in
        *.c) edit "src/${!i}" "${*:i+1:1}" && { [ "${!i}" = pipeline.c ] || changed+=("${!i}"); } ;;
        *) edit "shaders/${!i}" "${*:i+1:1}" && shader=${!i} && "${EMBED:-embed}" "$shader" ;;
        esac
    done
    link_changed "$stage" "${changed[@]}"
}

embed() {
    sh "$ROOT/tools/scripts/spirv.sh" embed "shaders/$1" "src/$1.inc"
}

embed_without_lines() {
    tr -d '\r' <"shaders/$1" | glslangValidator -V --stdin -S "${1##*.}" -x -o "src/$1.inc" >/dev/null
}

has_no_place() {
    jq -e 'first(.cases[].cause // empty) | .locations == []' out.json
}

# each STAGE CASE: reads rows of FILE|SED_SCRIPT|WORDS|FIRST_PLACE[|SECOND_PLACE]. "-" is no place.
each() {
    local file script words first second
    while IFS='|' read -r file script words first second; do
        echo "$file: $script"
        variant "$1" "$file" "$script"
        judged 1 "$2" --stage "$1" --proven </dev/null
        says "$words"
        if [ "$first" = - ]; then has_no_place; else points_at 0 "$first"; fi
        [ -z "$second" ] || points_at 1 "$second"
    done
}

@test "a position that cannot be seen is given in numbers" {
    each 7 triangle <<'TABLE'
triangle.vert|s/0.0, 1.0);/0.0, 0.0);/|w is 0 at corner 0|gl_Position =
triangle.vert|s/0.0, 1.0);/3.0, 2.0);/|corner 0 is at z = 1.5, outside 0 to 1|gl_Position =
triangle.vert|s/corners\[gl_VertexIndex/corners[gl_InstanceIndex/|\(0, -0.5\) and \(0, -0.5\). They coincide|gl_Position =
triangle.vert|s/corners\[gl_VertexIndex\]/&.xx/|lie on one line|gl_Position =
triangle.vert|s/corners\[gl_VertexIndex\]/& + 3.0/|\(3, 2.5\).* misses the middle|gl_Position =
triangle.vert|s/\[gl_VertexIndex/& - 1/|by chance.* index -1, where there are only 3|gl_Position =
triangle.vert|s/corners\[gl_VertexIndex/& + 1/|index 3, where there are only 3|gl_Position =
TABLE
    jq -e '.cases[0].cause.locations[0] | .file == "shaders/triangle.vert" and .function == "main"' out.json
}

@test "a w that moves the lessons' corners fails, though the triangle shows" {
    each 7 shader-outputs <<'TABLE'
triangle.vert|s/0.0, 1.0);/0.0, 2.0);/|corner 0 a w of 2, so the corners end up at \(0, -0.25\)|gl_Position =
triangle.vert|s/0.0, 1.0);/0.0, 0.8);/|a w of 0.8|gl_Position =
triangle.vert|s/^    color = .*/&\ngl_Position.w += 0.25 * gl_VertexIndex;/|corner 2 a w of 1.5|gl_Position.w
TABLE
    for same_triangle_or_own in 's/vec4(\(corners.*\]\), 0.0, 1.0)/vec4(2.0 * \1, 0.0, 2.0)/' 's/0\.5/0.3/g'; do
        variant 7 triangle.vert "$same_triangle_or_own"
        judged 0 shader-outputs --stage 7 --proven
    done
}

@test "a value that is made on one line and written on another shows both" {
    each 7 triangle <<'TABLE'
triangle.vert|s/gl_Position = .*/float depth = -0.5;\nvec2 at = corners[gl_VertexIndex];\ngl_Position = vec4(at, depth, 1);/|z = -0.5|float depth|gl_Position =
triangle.vert|s/gl_Position = .*/vec2 at = corners[gl_VertexIndex];\ngl_Position = vec4(0, at, 1);/|z = -0.5|gl_Position =
triangle.vert|s/vec3(0.0, 1.0, 0.0)/vec3(1.0, 0.0, 0.0)/|colours \(1, 0, 0\), \(1, 0, 0\) and \(0, 0, 1\)|const vec3 colors|color =
TABLE
    each 9 triangle <<'TABLE'
transform.vert|s/gl_Position = transform \* \(.*\)1.0);/vec4 at = \10.0);\ngl_Position = transform * at;/|w is 0|vec4 at|gl_Position =
TABLE
}

@test "a culled triangle is led to what turned it over" {
    each 7 triangle <<'TABLE'
triangle.vert|s/vec2(0.5, 0.5), vec2(-0.5, 0.5)/vec2(-0.5, 0.5), vec2(0.5, 0.5)/|run anticlockwise, and that side is culled|const vec2 corners|gl_Position =
triangle.vert|s/^    color = .*/&\ngl_Position.y = -gl_Position.y;/|run anticlockwise|gl_Position.y =
pipeline.c|s/FRONT_FACE_CLOCKWISE/FRONT_FACE_COUNTER_CLOCKWISE/|they run clockwise|vkCreateGraphicsPipelines|.frontFace
TABLE
    each 10 triangle <<<'pipeline.c|s/\.height = (float)extent.height/.y = extent.height, .height = -(float)extent.height/|negative height, they run anticlockwise|vkCmdSetViewport|.height = -'
    each 9 triangle <<<'transform.c|s/-y, y,/y, -y,/|matrix mirrors the triangle|vkCmdPushConstants'
}

@test "an output that is not written, or not all of it" {
    each 7 triangle <<'TABLE'
triangle.frag|s/^    pixel =/vec4 pixel =/|output pixel is never written: a local variable|vec4 pixel =
triangle.vert|/^    color =/d|output color is never written|void main|out vec3 color
triangle.vert|s/gl_Position = .*/gl_Position.xy = corners[gl_VertexIndex];/|never writes gl_Position.zw|gl_Position.xy
triangle.frag|s/pixel = vec4(.*/pixel = vec4(color.r);/|fragment shader writes \(0.6, 0.6, 0.6\)|pixel =
triangle.frag|s/pixel = vec4(.*/if (encode_srgb)\npixel = vec4(1);/|pixel is never written|if (encode_srgb)
triangle.frag|s/ in vec3/ flat&/|input is flat|flat in
TABLE
}

@test "shader-outputs: a pixel that is not opaque, or has its channels exchanged" {
    each 7 shader-outputs <<'TABLE'
triangle.frag|s/color, 1.0)/color, 0.0)/|writes an alpha of 0|pixel =
triangle.frag|s/pixel = vec4(\(.*\), 1.0)/pixel.rgb = \1/|never writes pixel.a|pixel.rgb
triangle.frag|s/color, 1.0)/&.bgra/|which is its .bgr|pixel =
TABLE
}

@test "sRGB that is left out or applied twice is led to the shader or to its constant" {
    each 7 unorm-only <<'TABLE'
triangle.frag|s/encode_srgb ? //; s/ : color//|sRGB-encoded, when encode_srgb is false|pixel =
triangle.frag|s/pixel = vec4(.*/vec3 c = color;\nif (!encode_srgb)\nc = srgb_encode(c);\npixel = vec4(c, 1);/|when encode_srgb is false|if (!encode_srgb)
triangle.frag|s/srgb_encode(color)/srgb_encode(&)/|encoded twice|pixel =
triangle.frag|s/constant_id = 0/constant_id = 1/|sets constant 0 instead|constant_id = 1
pipeline.c|/\.pSpecializationInfo/d|gives the fragment stage no constants|vkCreateGraphicsPipelines|constant_id
TABLE
}

@test "declarations that do not match are both shown, after validation has found them" {
    each 7 plain <<'TABLE'
triangle.frag|s/location = 0) in/location = 1) in/|reads vec3 color at location 1, and the vertex shader writes vec3 color at location 0|in vec3|out vec3
triangle.vert|s/out vec3/out vec2/; s/colors\[gl_VertexIndex\]/&.rg/|writes vec2 color|out vec2|in vec3
TABLE
    each 9 plain <<'TABLE'
transform.vert|s/^    mat4 transform;/float time;\n&/|reads 80 bytes .* gives it 64.* mat4 transform at offset 16|float time|vkCreatePipelineLayout
pipeline.c|s/stageFlags = VK_SHADER_STAGE_VERTEX_BIT/stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT/|gives that stage none|vkCreatePipelineLayout|.stageFlags
TABLE
    each 11 plain <<<'vertex_buffer.vert|s/location = 1) in/location = 2) in/|reads vec3 corner_color at location 2|in vec3 corner_color'
}

@test "too few bytes are pushed" {
    variant 9 transform.vert 's/mat4 transform/mat3 transform/; s/transform \* vec4(.*/vec4(transform * vec3(corners[gl_VertexIndex], 0), 1);/' \
        transform.c 's/sizeof matrix, matrix/sizeof(mat3), (mat3)GLM_MAT3_IDENTITY_INIT/'
    judged 1 triangle --stage 9 --proven
    says 'reads 48 bytes of push constants, and 36 were pushed'
    points_at 0 vkCmdPushConstants
    points_at 1 'mat3 transform'
    each 9 triangle <<<'transform.c|/vkCmdPushConstants/d|reads 64 bytes|vkCmdDraw|mat4 transform'
    each 9 triangle <<<'transform.c|s/sizeof matrix,/sizeof(float *),/|reads 64 bytes of push constants, and 8 were pushed|vkCmdPushConstants|mat4 transform'
}

@test "with the right matrix the shader is blamed, and the C is not" {
    each 9 turning <<<'transform.vert|s/transform \* \(.*\);/\1 * transform;/|matrix is right.*transpose|gl_Position ='
    never_says vkCmdPushConstants
    each 9 shape <<'TABLE'
transform.vert|s/transform \* //|does not depend on the matrix|gl_Position =
transform.vert|s/0.0, 1.0);/0.0, 2.0);/|matrix is right.* corners at \(0, -0.25\)|gl_Position =
transform.vert|s/transform \*/inverse(transform) */|matrix is right.*leaves the vertex shader|gl_Position =
transform.vert|s/transform \* /&&/|matrix is right.*does not give that matrix times|gl_Position =
transform.vert|s/colors\[gl_VertexIndex\]/&.gbr/|matrix is right.* colours \(0, 0, 1\)|color =
TABLE
}

@test "a wrong matrix is given in numbers, at the call that pushes it" {
    each 9 shape <<<'transform.c|s/-x, x, -y, y/-1, 1, -1, 1/|scales x by 1 and y by 1, where an image of 560x320 needs 0.571 and 1|vkCmdPushConstants'
    never_says transform.vert
    each 9 triangle <<<'transform.c|s/-x, x, -y, y/0, x, 0, y/|takes \(0, 0\) to \(-1, -1\)|vkCmdPushConstants'
    each 9 triangle <<<'transform.c|s/-1.0f, 1.0f, matrix/1.0f, 2.0f, matrix/|takes z = 0 to -1|vkCmdPushConstants'
    each 9 turning <<'TABLE'
transform.c|s/^    glm_rotate_z.*/mat4 turn = GLM_MAT4_IDENTITY_INIT; glm_rotate_z(turn, turns * 2 * GLM_PI, turn); glm_mat4_mul(turn, matrix, matrix);/|first, and turns afterwards|vkCmdPushConstants
transform.c|s/turns \* 2/turns/|projects as it should. What is wrong is its angle|vkCmdPushConstants
TABLE
}

@test "in stage 11 a wrong shader is told from wrong vertices" {
    each 11 triangle <<'TABLE'
vertex_buffer.vert|s/0) in vec2/1) in vec2/; s/1) in vec3/0) in vec3/|other way round|in vec3 corner_color|in vec2 corner
vertex_buffer.c|s/location = 0/location = 2/; s/location = 1/location = 0/; s/location = 2/location = 1/|other way round|.location = 1
vertex_buffer.vert|s/= corner_color/= vec3(corner, 0)/|colours \(0, -0.5, 0\)|color =
vertex_buffer.c|s/{0.0f, -0.5f}/{0.0f, 0.25f}/|makes the triangle when it is given sound vertices|-
TABLE
    each 11 vertex-buffer <<'TABLE'
vertex_buffer.vert|s/= corner_color/= mat3(1)[gl_VertexIndex]/|same attributes for every vertex, the vertex shader still gives|color =
vertex_buffer.vert|s/vec4(corner, 0.0/vec4(corner_color/|their own red and green|gl_Position =
vertex_buffer.vert|s/vec4(corner,/vec4(vec2[](vec2(0, -0.5), vec2(0.5), vec2(-0.5, 0.5))[gl_VertexIndex],/|does not take its corners|gl_Position =
TABLE
}

@test "a vertex shader that exchanges a colour's channels fails, unless that puts them right" {
    each 7 shader-outputs <<<'triangle.vert|s/colors\[gl_VertexIndex\]/&.bgr/|passes on each colour.s .bgr|color ='
    each 9 shader-outputs <<<'transform.vert|s/color = \(colors.*\);/vec3 c = \1; color = vec3(c.x, c.z, c.y);/|colour.s .rbg|color ='
    each 11 vertex-buffer <<<'vertex_buffer.vert|s/= corner_color/&.rbg/|\(1, 0, 0\), \(0, 0, 1\) and \(0, 1, 0\)|color ='

    variant 7 triangle.vert '/colors\[3\]/s/{.*}/{vec3(0, 0, 1), vec3(0, 1, 0), vec3(1, 0, 0)}/'
    judged 0 triangle,shader-outputs --stage 7 --proven
    edit shaders/triangle.vert 's/colors\[gl_VertexIndex\]/&.bgr/'
    embed triangle.vert
    link_changed 07_triangle pipeline.c
    judged 0 triangle,shader-outputs --stage 7 --proven
}

@test "right shaders pass however they are written" {
    variant 7 triangle.frag 's/pixel = vec4(.*/for (int i = 0; i < 4; i++) switch (i) { case 3: pixel.a = sqrt(1.0 + color.r); break; default: pixel[i] = color[i]; }/'
    judged 0 triangle,shader-outputs --stage 7 --proven
    variant 7 triangle.frag 's/color, 1.0)/color, gl_FragCoord.w)/'
    judged 0 triangle,shader-outputs --stage 7 --proven
    variant 9 transform.vert 's/transform \* \(.*\);/\1 * transform;/' transform.c 's/^    vkCmdPushConstants/glm_mat4_transpose(matrix);\n&/'
    judged 0 shape,turning --stage 9 --proven
}

@test "where the shaders cannot be followed, or are right, there is no line" {
    each 7 triangle <<'TABLE'
triangle.vert|s/0.0, 1.0);/0.0, asin(corners[gl_VertexIndex].x * 0.0));/|cannot follow these shaders|-
pipeline.c|s/^    \.colorWriteMask/.blendEnable = VK_TRUE,\n&/|shaders give a red, green and blue triangle|-
TABLE
}

@test "SPIR-V with no debug information gets its line from the one file that compiles to it" {
    mkdir 'é x' && cd 'é x'
    EMBED=embed_without_lines each 7 triangle <<<'triangle.vert|s/0.0, 1.0);/0.0, 0.0);/; s/$/\r/|w is 0|gl_Position ='
    says 'at: shaders/triangle.vert:12 in main'
    PATH=$BUILT/bin:$(without glslangValidator) judged 1 triangle --stage 7 --proven
    says 'w is 0' 'SPIR-V has no debug information'
    has_no_place

    { echo && cat shaders/triangle.vert; } >shaders/copy.vert
    judged 1 triangle --stage 7 --proven
    has_no_place
    cp "$ROOT/shaders/triangle.vert" shaders/copy.vert
    cp "$ROOT/shaders/triangle.vert" shaders/
    judged 1 triangle --stage 7 --proven
    has_no_place
}

@test "a line in an included file is named, and make and CMake give the same SPIR-V" {
    embed_with_part() {
        printf '\xef\xbb\xbf// Depth.\r\nfloat depth()\r\n{\r\n    return corners[0].y * 4.0;\r\n}\r\n' >'shaders/my part.glsl'
        embed "$1"
    }
    EMBED=embed_with_part each 7 triangle <<<'triangle.vert|s/^void main/#include "my part.glsl"\n&/; s/0.0, 1.0);/depth() + 0.0, 1.0);/|z = -2|gl_Position ='
    says 'triangle.vert:13 in main'
    EMBED=embed_with_part each 7 triangle <<<'triangle.vert|s/^void main/#include "my part.glsl"\n&/; s/0.0, 1.0);/depth(), 1.0);/|z = -2|gl_Position =|return corners'
    says 'shaders/my part.glsl:4 in depth'

    mkdir scripts
    cp "$ROOT/tools/scripts/export/spirv.cmake" scripts/
    cmake -DOUT="$PWD/out" -P scripts/spirv.cmake
    cmp out/triangle.vert.spv src/triangle.vert.spv
    run -1 grep -aF "$BATS_TEST_TMPDIR" out/triangle.vert.spv
}
