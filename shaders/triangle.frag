#version 450

// Set when the pipeline is made: true if the image's format does not encode sRGB by itself.
layout(constant_id = 0) const bool encode_srgb = false;

layout(location = 0) in vec3 color;
layout(location = 0) out vec4 pixel;

vec3 srgb_encode(vec3 linear)
{
    vec3 curved = 1.055 * pow(max(linear, 0.0), vec3(1.0 / 2.4)) - 0.055;
    return mix(curved, 12.92 * linear, lessThanEqual(linear, vec3(0.0031308)));
}

void main()
{
    pixel = vec4(encode_srgb ? srgb_encode(color) : color, 1.0);
}
