import pygame
from board import SIZE, TITLE, Board

FLAGS = pygame.OPENGL | pygame.DOUBLEBUF | pygame.RESIZABLE

board = Board()
pygame.display.init()
pygame.display.set_mode(SIZE, FLAGS)
pygame.display.set_caption(TITLE)
while True:
    board.draw()
    pygame.display.flip()
    event = pygame.event.wait(200)
    if event.type == pygame.KEYDOWN:
        board.key(event.unicode)
    elif event.type == pygame.MOUSEBUTTONDOWN:
        board.click(*event.pos)
    elif event.type == pygame.VIDEORESIZE:
        board.resize(*event.size)
