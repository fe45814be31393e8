#version 450

layout(push_constant) uniform Target { uint stores_raw; } target;
layout(location = 0) in vec3 light;
layout(location = 0) out vec4 pixel;

vec3 to_srgb(vec3 c)
{
    // Interpolation can land just below zero at an edge, where pow is undefined.
    c = max(c, 0.0);
    return mix(12.92 * c, 1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c));
}

void main()
{
    pixel = vec4(target.stores_raw != 0u ? to_srgb(light) : light, 1.0);
}
