#version 450

layout(push_constant) uniform Push {
    mat4 transform;
};

layout(location = 0) out vec3 color;

// The matrix takes these to clip space. As there, y grows downwards, so on the screen these three
// go round clockwise.
const vec2 corners[3] = {vec2(0.0, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5)};
const vec3 colors[3] = {vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), vec3(0.0, 0.0, 1.0)};

void main()
{
    gl_Position = transform * vec4(corners[gl_VertexIndex], 0.0, 1.0);
    color = colors[gl_VertexIndex];
}
