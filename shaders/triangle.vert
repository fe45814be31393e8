#version 450

layout(location = 0) out vec3 color;

// Clip space: x runs from -1 at the left to 1 at the right, y from -1 at the top to 1 at the
// bottom. On the screen these three go round clockwise.
const vec2 corners[3] = {vec2(0.0, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5)};
const vec3 colors[3] = {vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0)};

void main()
{
    gl_Position = vec4(corners[gl_VertexIndex], 0.0, 1.0);
    color = colors[gl_VertexIndex];
}
