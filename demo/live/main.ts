import { mountNavigation } from '../shared/navigation.js';

mountNavigation('Live');
